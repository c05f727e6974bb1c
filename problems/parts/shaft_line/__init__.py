"""A whole shaft on its bearings, uniform or stepped."""
