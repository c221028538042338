"""The tests behind Chapter 9's table, with a module for each part of the paper."""
