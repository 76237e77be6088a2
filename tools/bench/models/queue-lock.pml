/* The guard-and-queue lock with setpark. Three threads take it once each. */
bool guard, held, announced[3], unparked[3];
byte visits, finished;
chan waiters = [3] of { byte };

inline takeGuard() { atomic { !guard -> guard = true } }

active [3] proctype visit() {
  byte next;
  takeGuard();
  if
  :: !held -> held = true; guard = false
  :: else -> waiters ! _pid; announced[_pid] = true; guard = false; unparked[_pid]
  fi;
  visits++;
  takeGuard();
  if
  :: empty(waiters) -> held = false
  :: nempty(waiters) -> waiters ? next; unparked[next] = announced[next]
  fi;
  guard = false;
  atomic { finished++; assert(finished < 3 || visits == 3) }
}
