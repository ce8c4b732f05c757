"""From additions and gates with many controls to Toffolis, and from those to Clifford+T."""
