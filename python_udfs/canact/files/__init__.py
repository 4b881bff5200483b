"""Reading users' files, and writing without destroying any."""
