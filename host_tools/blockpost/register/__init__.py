"""The train register: what each box heard and showed, and when."""
