"""Multiplication in GF(2^n): its recognition, its stored answers, and the searches behind them."""
