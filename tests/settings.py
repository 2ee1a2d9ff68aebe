import atexit
import os
import shutil
import tempfile

os.environ["CDMPORTAL_DATA"] = tempfile.mkdtemp(prefix="cdmportal-tests-")
atexit.register(shutil.rmtree, os.environ["CDMPORTAL_DATA"], ignore_errors=True)

from cdmportal.settings import *  # noqa: E402, F403
from cdmportal.settings import DATA, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(DATA / "test.sqlite3")}  # threads share a file
    DATABASES["default"]["OPTIONS"]["init_command"] += (
        ";PRAGMA synchronous=OFF;PRAGMA temp_store=MEMORY"
    )
