"""canact inside LibreOffice: it passes calls to a worker in canact's own environment."""
