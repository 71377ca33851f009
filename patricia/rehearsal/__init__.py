"""Practice tracks for a choir, and the page that plays them."""
