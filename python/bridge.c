/* The two things that ctypes cannot do. It loses an exception that a signal raises as a
 * callback begins or ends, and a lazy check would then pass for done. And Python's signal
 * handlers wait until the solve is over. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "vpc.h"

/* At its exit, Python ends a daemon thread that wants its lock. That cannot unwind through
 * Go, so the thread waits here for the end of the process instead. */
static void wait_for_exit(void* unused) {
  (void)unused;
  for (;;) pause();
}

/* data is a tuple of a function and a list, to which its exception goes. */
static int call_python(PyObject* data, vpc_call* call, const vpc_node_view* node) {
  const PyGILState_STATE state = PyGILState_Ensure();
  PyObject* x = PyByteArray_FromStringAndSize((const char*)node->x, node->columns * sizeof *node->x);
  PyObject* result = PyObject_CallFunction(PyTuple_GET_ITEM(data, 0), "KNdiiL", (unsigned long long)(uintptr_t)call, x,
                                           node->objective, node->depth, node->round, (long long)node->nodes);
  const int failed = !result;
  Py_XDECREF(result);
  if (failed) {
    PyObject *type, *exception, *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback) PyException_SetTraceback(exception, traceback);
    if (PyList_Append(PyTuple_GET_ITEM(data, 1), exception)) PyErr_Clear(); /* The run fails all the same. */
    Py_XDECREF(type);
    Py_XDECREF(exception);
    Py_XDECREF(traceback);
  }
  PyGILState_Release(state);
  return failed;
}

int vpc_python_cut(vpc_call* call, const vpc_node_view* node, void* data) {
  int failed;
  pthread_cleanup_push(wait_for_exit, NULL);
  failed = call_python(data, call, node);
  pthread_cleanup_pop(0);
  return failed;
}

int vpc_python_lazy(vpc_call* call, int columns, const double* x, void* data) {
  return vpc_python_cut(call, &(vpc_node_view){.columns = columns, .x = x}, data);
}

/* The main thread's runs, innermost first. */
static struct stoppable {
  void* highs;
  pthread_t thread;
  struct stoppable* outer;
}* _Atomic stoppables;
static struct sigaction pythons;

static void stop_runs(int number) {
  for (const struct stoppable* run = stoppables; run; run = run->outer) vpc_interrupt(run->highs);
  pythons.sa_handler(number);
}

/* Python's handler still gets the signal, and raises KeyboardInterrupt when the run has returned. */
static void catch_signal(void) {
  struct sigaction action;
  sigaction(SIGINT, NULL, &action);
  if (action.sa_flags & SA_SIGINFO || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN || action.sa_handler == stop_runs) return;
  pythons = action;
  action.sa_handler = stop_runs;
  sigaction(SIGINT, &action, NULL);
}

/* A callback may have set a handler of its own, which stays. */
static void release_signal(void) {
  struct sigaction action;
  sigaction(SIGINT, NULL, &action);
  if (action.sa_handler != stop_runs) return;
  action.sa_handler = pythons.sa_handler;
  sigaction(SIGINT, &action, NULL);
}

/* A child that another thread has forked lacks those runs, and may use their stack again. */
static void in_child(void) {
  if (!stoppables || pthread_equal(stoppables->thread, pthread_self())) return;
  stoppables = NULL;
  release_signal();
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, in_child); }

/* Returns run(), which solves that Highs. Only the main thread may be stoppable by Ctrl-C. */
PyObject* vpc_python_run(PyObject* run, void* highs, int stoppable) {
  struct stoppable self = {highs, pthread_self(), stoppables};
  if (stoppable) {
    stoppables = &self;
    catch_signal();
  }
  PyObject* status = PyObject_CallNoArgs(run);
  if (stoppable && !(stoppables = self.outer)) release_signal();
  return status;
}
