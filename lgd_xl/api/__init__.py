"""The Python API, one file a topic. `lgd_xl` exports what each lists in `__all__`."""
