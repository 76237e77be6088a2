# Grades each push with the tests in .github/grader.zip. The points are in the job's summary.
name: Grade
"on": [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Unpack the grader
        run: unzip -q .github/grader.zip -d "$RUNNER_TEMP"
      - name: Install its parser and type checker
        run: npm install --prefix "$RUNNER_TEMP/sojourn" --no-audit --no-fund
      - name: Grade
        id: grade
        run: |
          summary="$RUNNER_TEMP/summary.md"
          status=0
          node "$RUNNER_TEMP/sojourn/dist/sojourn.cjs" lab grade . --lab @LAB@ --summary "$summary" || status=$?
          cat "$summary" >> "$GITHUB_STEP_SUMMARY"
          echo "status=$status" >> "$GITHUB_OUTPUT"
      - name: Fail without full marks
        if: steps.grade.outputs.status != '0'
        run: exit 1
