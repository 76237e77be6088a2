# Grades each push with the tests in .github/grader.zip, and reports the points to GitHub Classroom.
name: Autograding Tests
"on": [push, repository_dispatch, workflow_dispatch]
permissions:
  checks: write
  actions: read
  contents: read
jobs:
  run-autograding-tests:
    runs-on: ubuntu-latest
    if: github.actor != 'github-classroom[bot]'
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Unpack the grader
        run: unzip -q .github/grader.zip -d "$RUNNER_TEMP"
      - name: Install its parser
        run: npm install --prefix "$RUNNER_TEMP/sojourn" --no-audit --no-fund
      - name: Grade
        id: sojourn
        run: |
          results="$RUNNER_TEMP/results.json"
          node "$RUNNER_TEMP/sojourn/dist/sojourn.cjs" lab grade . --lab @LAB@ --classroom "$results" || [ -s "$results" ]
          echo "result=$(base64 < "$results" | tr -d '\n')" >> "$GITHUB_OUTPUT"
      - name: Report the points
        uses: classroom-resources/autograding-grading-reporter@v1
        env:
          SOJOURN_RESULTS: ${{ steps.sojourn.outputs.result }}
        with:
          runners: sojourn
