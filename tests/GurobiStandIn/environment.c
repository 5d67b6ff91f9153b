/* Environments, parameters and a pretended licence service, which never opens a connection. */
#include "stand_in.h"

static const struct { const char *name; char type; double least, most, preset; int beforeStart; } known[PARAMETERS] = {
    {"OutputFlag", 'i', 0, 1, 1, 0}, {"Threads", 'i', 0, 1024, 0, 0}, {"Method", 'i', -1, 5, -1, 0}, {"Seed", 'i', 0, 2e9, 0, 0},
    {"LazyConstraints", 'i', 0, 1, 0, 0}, {"Presolve", 'i', -1, 2, -1, 0}, {"NumericFocus", 'i', 0, 3, 0, 0}, {"MIPFocus", 'i', 0, 3, 0, 0},
    {"TSPort", 'i', 0, 65536, 41954, 1}, {"LicenseID", 'i', 0, 2e9, 0, 1},
    {"TimeLimit", 'd', 0, 1e100, 1e100, 0}, {"IterationLimit", 'd', 0, 1e100, 1e100, 0}, {"MIPGap", 'd', 0, 1e100, 1e-4, 0},
    {"MIPAbsGap", 'd', 0, 1e100, 1e-10, 0}, {"Cutoff", 'd', -1e100, 1e100, 1e100, 0}, {"IntFeasTol", 'd', 1e-9, 0.1, 1e-5, 0}, {"FeasibilityTol", 'd', 1e-9, 1e-2, 1e-6, 0},
    {"WorkLimit", 'd', 0, 1e100, 1e100, 0},
    {"TokenServer", 's', 0, 0, 0, 1}, {"ServerPassword", 's', 0, 0, 0, 1}, {"WLSAccessID", 's', 0, 0, 0, 1}, {"WLSSecret", 's', 0, 0, 0, 1},
};

static atomic_int tokensOut, refusals;

int fail(Env *env, int code, const char *message) {
    snprintf(env->error, sizeof env->error, "%s", message);
    return code;
}

void GRBversion(int *major, int *minor, int *technical) { *major = 12, *minor = 0, *technical = 0; }

const char *GRBgeterrormsg(Env *env) { return env->error; }

int GRBemptyenvinternal(Env **result, int major, int minor, int technical) {
    Env *env = *result = calloc(1, sizeof(Env));
    for (int i = 0; i < PARAMETERS; i++) env->number[i] = known[i].preset;
    REQUIRE(env, major == 12 && minor == 0 && technical == 0, INVALID_ARGUMENT, "Version mismatch");
    return 0;
}

/* The token server "one-token" lends one token, "busy-twice" refuses two requests in three, and "busy" refuses all. */
int GRBstartenv(Env *env) {
    const char *server = env->text[TokenServer], *busy = "Request denied: use limit (1) exceeded";
    if (env->started) return 0;
    if (*env->text[WLSAccessID])
        REQUIRE(env, !strcmp(env->text[WLSSecret], "right") && env->number[LicenseID] > 0, CSWORKER, "Unauthorized access");
    if (*server) {
        REQUIRE(env, !strcmp(env->text[ServerPassword], "right"), NO_LICENSE, "Invalid token server password");
        REQUIRE(env, strcmp(server, "busy"), NO_LICENSE, busy);
        REQUIRE(env, strcmp(server, "busy-twice") || ++refusals % 3 == 0, NO_LICENSE, busy);
        REQUIRE(env, strcmp(server, "one-token") || !atomic_exchange(&tokensOut, 1), NO_LICENSE, busy);
    }
    env->started = 1;
    return 0;
}

void GRBfreeenv(Env *env) {
    if (!env) return;
    if (env->models || env->parent) {
        fputs("Gurobi stand-in: an environment was freed before its models, or belongs to a model.\n", stderr);
        abort();
    }
    if (env->started && !strcmp(env->text[TokenServer], "one-token")) tokensOut = 0;
    free(env);
}

static int set(Env *env, const char *name, char type, double value, const char *text) {
    int i = 0;
    while (i < PARAMETERS && strcasecmp(known[i].name, name)) i++;
    REQUIRE(env, i < PARAMETERS && (text || type == known[i].type), UNKNOWN_PARAMETER, "Unknown parameter, or one of another type");
    if (known[i].beforeStart && env->started) return 0; /* too late to have an effect */
    if (known[i].type == 's') return snprintf(env->text[i], sizeof env->text[i], "%s", text), 0;
    char *rest = "";
    if (text) value = strtod(text, &rest);
    REQUIRE(env, !*rest && value >= known[i].least && value <= known[i].most, VALUE_OUT_OF_RANGE, "Value out of range");
    env->number[i] = value;
    return 0;
}

int GRBsetparam(Env *env, const char *name, const char *value) { return set(env, name, 0, 0, value); }
int GRBsetintparam(Env *env, const char *name, int value) { return set(env, name, 'i', value, NULL); }
int GRBsetdblparam(Env *env, const char *name, double value) { return set(env, name, 'd', value, NULL); }
