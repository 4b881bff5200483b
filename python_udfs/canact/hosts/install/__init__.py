"""Installing, removing and diagnosing the add-in and the extension."""
