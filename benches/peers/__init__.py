"""Compares saturint's reach and speed with those of Maxima, FriCAS, Giac and SymPy."""
