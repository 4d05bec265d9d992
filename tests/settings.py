"""The product's settings, kept away from any real data or broker."""

import atexit
import os
import shutil
import tempfile

os.environ["SHYFR_DATA"] = tempfile.mkdtemp(prefix="shyfr-tests-")
atexit.register(shutil.rmtree, os.environ["SHYFR_DATA"], ignore_errors=True)
for name in ("REDIS_URL", "DATABASE_URL", "SHYFR_WORKER", "SHYFR_URL", "SHYFR_STORAGE"):
    os.environ.pop(name, None)
if os.environ.get("SHYFR_TEST_REDIS_URL"):
    os.environ["REDIS_URL"] = os.environ["SHYFR_TEST_REDIS_URL"]

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if os.environ.get("SHYFR_TEST_DATABASE_URL"):
    DATABASES = {"default": dj_database_url.config("SHYFR_TEST_DATABASE_URL")}  # noqa: F405
