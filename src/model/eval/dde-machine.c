#include "model/eval/dde-machine.h"

#include <math.h>

#include "model/eval/dde-machine-private.h"

const char *
dde_isa_name(DdeIsa isa)
{
  static const char *const names[] = {"baseline", "avx2", "avx512"};
  return names[isa];
}

DdeIsa
dde_isa(void)
{
  const char *limit = g_getenv("SAMSCOPE_ISA");
  DdeIsa best = DDE_ISA_BASELINE;

#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    best = __builtin_cpu_supports("avx512f") ? DDE_ISA_AVX512 : DDE_ISA_AVX2;
#endif
  for (DdeIsa isa = DDE_ISA_BASELINE; isa < best; isa++)
    if (g_strcmp0(limit, dde_isa_name(isa)) == 0)
      return isa;
  return best;
}

static DdeMachine *
machine_new(const DdeProgram *program, gsize lanes, guint n_registers)
{
  DdeMachine *machine = g_new(DdeMachine, 1);
  const gboolean narrow = lanes <= DDE_NARROW;

  machine->program = program;
  machine->lanes = narrow ? DDE_NARROW : (lanes + DDE_WIDE - 1) / DDE_WIDE * DDE_WIDE;
  machine->kernel = narrow ? dde_kernel_narrow : DDE_FOR_ISA(dde_kernel);
  machine->registers =
      g_aligned_alloc0(n_registers * machine->lanes, sizeof(double), DDE_WIDE * sizeof(double));
  for (guint i = 0; i < program->n_constants; i++)
    dde_machine_fill(machine, program->layout.constants + i, program->constants[i]);
  return machine;
}

DdeMachine *
dde_machine_new(const DdeProgram *program, gsize lanes)
{
  return machine_new(program, lanes, program->layout.end);
}

DdeMachine *
dde_machine_new_table(const DdeProgram *program, gsize lanes)
{
  return machine_new(program, MAX(lanes, DDE_WIDE), program->layout.states);
}

void
dde_machine_free(DdeMachine *machine)
{
  g_aligned_free(machine->registers);
  g_free(machine);
}

void
dde_machine_run_from(DdeMachine *machine, DdeStage first)
{
  for (DdeStage stage = first; stage < DDE_N_STAGES; stage++)
    dde_machine_run(machine, stage);
}

void
dde_machine_fill(DdeMachine *machine, guint index, double value)
{
  DdePair *pairs = (DdePair *) dde_machine_lanes(machine, index);

  for (gsize i = 0; i < machine->lanes / DDE_NARROW; i++)
    pairs[i] = (DdePair){value, value};
}

double
dde_machine_noise(const DdeMachine *machine, gsize lane)
{
  double largest = 0;

  for (const DdeInstruction *code = machine->program->code[DDE_STAGE_STATE];
       code->op != DDE_CODE_END; code++) {
    const double size = fabs(dde_machine_lanes(machine, code->to)[lane]);
    largest = isfinite(size) ? MAX(largest, size) : largest;
  }
  return 1e-14 * largest;
}
