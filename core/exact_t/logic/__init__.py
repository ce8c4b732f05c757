"""Boolean functions, and the XAGs that compute them."""
