/* The engine's two calls back into the loader. */
static const char* (*mode)(void);
static void (*finished)(const char* json, const char* line);

void vpc_engine_connect(const char* (*get_mode)(void), void (*report)(const char*, const char*)) {
  mode = get_mode;
  finished = report;
}

const char* vpc_engine_mode(void) { return mode(); }

void vpc_engine_finished(const char* json, const char* line) { finished(json, line); }
