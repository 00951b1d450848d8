/* The registers on which a DdeProgram runs, each holding one value for every lane.
 *
 * A machine belongs to one thread, and borrows its program. There are two kinds. The narrow one has
 * two lanes and the least delay from input to output, for stepping one solution. The wide ones have
 * a multiple of DDE_WIDE lanes and the most throughput. A lane's result never depends on the other
 * lanes, nor on how many there are in a wide machine.
 */
#pragma once

#include "model/eval/dde-program.h"

#define DDE_NARROW 2
#define DDE_WIDE 8

/* For a loop over a register's vectors. Unrolled and instrumented, one takes minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define DDE_UNROLL
#else
#define DDE_UNROLL _Pragma("GCC unroll 8")
#endif

/* One register of a narrow machine. */
typedef double DdePair __attribute__((vector_size(DDE_NARROW * sizeof(double)), may_alias));

/* The vector instructions that wide machines use. */
typedef enum {
  DDE_ISA_BASELINE,
  DDE_ISA_AVX2,
  DDE_ISA_AVX512,
} DdeIsa;

/* The best that this processor has. SAMSCOPE_ISA=baseline or avx2 in the environment lowers it. */
DdeIsa dde_isa(void);
const char *dde_isa_name(DdeIsa isa);

/* Of the functions NAME_baseline, NAME_avx2 and NAME_avx512, the one for dde_isa(). */
#ifdef __x86_64__
#define DDE_FOR_ISA(name)                                                                          \
  ((__typeof__(name##_baseline) *[]){name##_baseline, name##_avx2, name##_avx512}[dde_isa()])
#else
#define DDE_FOR_ISA(name) name##_baseline
#endif

typedef void (*DdeKernel)(const DdeInstruction *code, double *registers, gsize lanes);

typedef struct {
  const DdeProgram *program;
  gsize lanes;
  double *registers; /* aligned for any vector */
  DdeKernel kernel;
} DdeMachine;

/* Narrow for one or two @lanes; otherwise wide, with @lanes rounded up. Constants are loaded, and
 * all else is 0. */
DdeMachine *dde_machine_new(const DdeProgram *program, gsize lanes);
/* A wide machine without the STATE stage's registers, for tabulating the forcing. */
DdeMachine *dde_machine_new_table(const DdeProgram *program, gsize lanes);
void dde_machine_free(DdeMachine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeMachine, dde_machine_free)

/* The lanes of register @index, such as `layout.states + i`. The next register follows at once. */
static inline double *
dde_machine_lanes(const DdeMachine *machine, guint index)
{
  return machine->registers + index * machine->lanes;
}

static inline void
dde_machine_run(DdeMachine *machine, DdeStage stage)
{
  machine->kernel(machine->program->code[stage], machine->registers, machine->lanes);
}

/* Runs the STATE stage on from one of the program's asks, whose register has been filled in. */
static inline void
dde_machine_resume(DdeMachine *machine, const DdeAsk *ask)
{
  machine->kernel(machine->program->code[DDE_STAGE_STATE] + ask->resume, machine->registers,
                  machine->lanes);
}

/* Runs @first and every later stage. */
void dde_machine_run_from(DdeMachine *machine, DdeStage first);
/* Sets every lane of a register. */
void dde_machine_fill(DdeMachine *machine, guint index, double value);
/* A bound on the rounding in the outputs of @lane, where large terms may have cancelled. */
double dde_machine_noise(const DdeMachine *machine, gsize lane);
