/* Models. Changes stay out of sight until an update: counts and the last solution hold, and deletions move nothing. */
#include "stand_in.h"

double lower_side(char sense, double side) { return sense == '<' ? -INFINITY : side; }
double upper_side(char sense, double side) { return sense == '>' ? INFINITY : side; }

int is_mip(const Model *model) {
    for (int i = 0; i < model->variableCount; i++)
        if (model->variables[i].type != 'C') return 1;
    return 0;
}

int GRBnewmodel(Env *env, Model **result, const char *name, int count, double *costs, double *lower, double *upper, char *types, char **names) {
    REQUIRE(env, env->started, NO_LICENSE, "The environment is not started");
    REQUIRE(env, count == 0, INVALID_ARGUMENT, "The stand-in makes only empty models");
    REQUIRE(env, !env->number[OutputFlag], INVALID_ARGUMENT, "Gurobi would print its log to standard output");
    Model *model = *result = calloc(1, sizeof(Model));
    memcpy(&model->env, env, sizeof(Env));
    model->env.parent = env, env->models++, model->status = LOADED, model->highs = Highs_create();
    Highs_setStringOptionValue(model->highs, "output_flag", "false");
    Highs_setIntOptionValue(model->highs, "threads", 1);
    return 0;
}

int GRBfreemodel(Model *model) {
    Highs_destroy(model->highs);
    model->env.parent->models--;
    free(model->variables), free(model->rows), free(model);
    return 0;
}

Env *GRBgetenv(Model *model) { return &model->env; }

static int check_entries(Model *model, int count, const int *positions, const double *values, int limit) {
    for (int i = 0; i < count; i++) {
        REQUIRE(&model->env, positions[i] >= 0 && positions[i] < limit, INDEX_OUT_OF_RANGE, "Index out of range");
        REQUIRE(&model->env, isfinite(values[i]), INVALID_ARGUMENT, "A coefficient is NaN or infinite");
    }
    return 0;
}

int GRBaddvars(Model *model, int count, int entries, int *starts, int *rows, double *values, double *costs, double *lower, double *upper, char *types, char **names) {
    EDIT(model);
    int error = check_entries(model, entries, rows, values, model->rowCount);
    if (error) return error;
    model->reshaped = 1, model->variables = realloc(model->variables, (model->variableCount + count + 1) * sizeof(Variable));
    for (int i = 0; i < count; i++) {
        int first = entries ? starts[i] : 0, end = entries && i + 1 < count ? starts[i + 1] : entries;
        Variable added = {.lower = lower[i], .upper = upper[i], .start = UNDEFINED, .wanted = UNSET, .type = types ? types[i] : 'C'};
        REQUIRE(&model->env, added.type == 'C' || added.type == 'I', INVALID_ARGUMENT, "Invalid variable type");
        REQUIRE(&model->env, Highs_addCol(model->highs, costs[i], lower[i], upper[i], end - first, rows + first, values + first) >= 0, DUPLICATES, "Duplicate indices");
        if (added.type == 'I') Highs_changeColIntegrality(model->highs, model->variableCount, 1);
        model->variables[model->variableCount++] = added;
    }
    return 0;
}

int GRBaddconstrs(Model *model, int count, int entries, int *starts, int *variables, double *values, char *senses, double *sides, char **names) {
    EDIT(model);
    int error = check_entries(model, entries, variables, values, model->variableCount);
    if (error) return error;
    model->reshaped = 1, model->rows = realloc(model->rows, (model->rowCount + count + 1) * sizeof(Constraint));
    for (int i = 0; i < count; i++) {
        int first = entries ? starts[i] : 0, end = entries && i + 1 < count ? starts[i + 1] : entries;
        REQUIRE(&model->env, senses[i] && strchr("<>=", senses[i]) && isfinite(sides[i]), INVALID_ARGUMENT, "Invalid sense or right-hand side");
        REQUIRE(&model->env, Highs_addRow(model->highs, lower_side(senses[i], sides[i]), upper_side(senses[i], sides[i]), end - first, variables + first, values + first) >= 0, DUPLICATES, "Duplicate indices");
        model->rows[model->rowCount++] = (Constraint){.side = sides[i], .wanted = UNSET, .sense = senses[i]};
    }
    return 0;
}

static int mark_deleted(Model *model, int count, const int *positions, int rows) {
    EDIT(model);
    model->reshaped = 1;
    for (int i = 0; i < count; i++) {
        REQUIRE(&model->env, positions[i] >= 0 && positions[i] < (rows ? model->shownRows : model->shownVariables), INDEX_OUT_OF_RANGE, "Index out of range");
        *(rows ? &model->rows[positions[i]].deleted : &model->variables[positions[i]].deleted) = 1;
    }
    return 0;
}

int GRBdelvars(Model *model, int count, int *variables) { return mark_deleted(model, count, variables, 0); }
int GRBdelconstrs(Model *model, int count, int *rows) { return mark_deleted(model, count, rows, 1); }

static void forget_solution(Model *model) { model->status = LOADED, model->solutions = model->hasDuals = model->hasBasis = 0; }

int GRBupdatemodel(Model *model) {
    int variables = 0, rows = 0;
    for (int i = 0; i < model->rowCount; i++) {
        Constraint *row = &model->rows[i];
        if (row->changed) Highs_changeRowBounds(model->highs, i, lower_side(row->sense, row->side), upper_side(row->sense, row->side));
        row->changed = 0;
    }
    for (int i = 0; i < model->variableCount; i++)
        if (model->variables[i].deleted) Highs_deleteColsByRange(model->highs, variables, variables);
        else model->variables[variables++] = model->variables[i];
    for (int i = 0; i < model->rowCount; i++)
        if (model->rows[i].deleted) Highs_deleteRowsByRange(model->highs, rows, rows);
        else model->rows[rows++] = model->rows[i];
    model->shownVariables = model->variableCount = variables, model->shownRows = model->rowCount = rows;
    if (model->changed) forget_solution(model);
    model->changed = model->reshaped = 0;
    return 0;
}

int GRBreset(Model *model, int clearAll) {
    forget_solution(model), Highs_clearSolver(model->highs), model->warm = 0;
    return 0;
}
