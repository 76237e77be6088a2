"""Classroom 50 runs this in a student's checkout. It grades with grader.zip, which lies beside it."""

import json
import subprocess
import sys
import tempfile
import time
import zipfile
from os import environ
from pathlib import Path

with tempfile.TemporaryDirectory() as scratch:
    zipfile.ZipFile(Path(__file__).with_name("grader.zip")).extractall(scratch)
    home = Path(scratch, "sojourn")
    subprocess.run(["npm", "install", "--prefix", home, "--no-audit", "--no-fund"], check=True)
    words = ["lab", "grade", ".", "--lab", "@LAB@", "--json", "--summary", "release-body.md"]
    graded = subprocess.run(["node", home / "dist/sojourn.cjs", *words], stdout=subprocess.PIPE)

(report,) = json.loads(graded.stdout)["submissions"]
if "error" in report:
    # Classroom 50 then records an error, and not a zero.
    sys.exit(f"Not graded: {report['error']}")

variables = {
    "classroom": "CLASSROOM",
    "assignment": "ASSIGNMENT",
    "submission": "SUBMISSION_TAG",
    "commit": "COMMIT_URL",
    "release": "RELEASE_URL",
    "review": "REVIEW_URL" if environ.get("REVIEW_URL") else "COMMIT_URL",
}


def points(part):
    return {"score": part["score"], "max-score": part["maxScore"]}


result = {field: environ[name] for field, name in variables.items()} | points(report)
result["schema"] = "classroom50/result/v1"
result["datetime"] = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
result["tests"] = [{"test-name": test["name"], "passed": test["passed"]} | points(test) for test in report["tests"]]
Path("result.json").write_text(json.dumps(result))
