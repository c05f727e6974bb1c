"""Variables that lie along a chain, as a stepped shaft's diameters do."""
