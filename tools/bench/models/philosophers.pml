/* SEATS philosophers eat once each. The last takes the forks in the other order. */
bool fork[SEATS];

active [SEATS] proctype dine() {
  byte first = (_pid == SEATS - 1 -> 0 : _pid);
  byte second = (_pid == SEATS - 1 -> _pid : _pid + 1);
  atomic { !fork[first] -> fork[first] = true };
  atomic { !fork[second] -> fork[second] = true };
  fork[second] = false;
  fork[first] = false
}
