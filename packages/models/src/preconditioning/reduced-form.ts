import { CompiledForm, LinearSystem, ReducedSystem, type Form, type Unknowns } from '@oseen/fem';
import type { Arena } from '@oseen/kernels';

/** A form's system among a flow's unknowns, which `arena` owns. */
export function reducedForm(arena: Arena, unknowns: Unknowns, form: Form): ReducedSystem {
  const system = arena.own(new LinearSystem(unknowns.spaces, [arena.own(new CompiledForm(unknowns.assembler, form))]));
  const reduced = arena.own(new ReducedSystem(system, unknowns));
  reduced.update();
  return reduced;
}
