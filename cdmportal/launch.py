"""``python -P -m cdmportal.launch MODULE …`` runs a module that cannot import the user's files."""

import runpy
import sys

from cdmportal import current_folder

if __name__ == "__main__":
    current_folder.import_nothing()
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
