"""The demo is a laboratory with worked examples, made through the same services as a real one."""

from labsite.demo.examples import fill

__all__ = ["fill"]
