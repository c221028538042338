"""Build the JupyterLite site alone, in a folder of your choice."""

from .lite.jupyterlite import main

if __name__ == "__main__":
    main()
