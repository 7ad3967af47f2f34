"""Reading and writing links. A file passes once through three steps:

- ``decode``: bytes to text, lines, cells and numbers;
- ``formats``: those to points and the facts that the file states about them, a format a module;
- ``assemble``: points and facts to ``Curves``. Only this step infers, and only what was not stated.
"""
