/** Where the kit's usual sample does not suit a method. */
export interface Profile {
  /** Fewer rows, for a method that is slow by nature. */
  rows?: number;
  options?: Record<string, unknown>;
  /** Its y holds numbers to be fitted, though its task is not `regression`. */
  numeric?: boolean;
  /** Option values, as `name=value`, that need other data or options; the method's own tests cover them. */
  testedElsewhere?: string[];
  /** Awkward data that has no answer with the linear kernel, and the cause that the refusal must name. */
  refuses?: Record<string, RegExp>;
}

export const profiles: Record<string, Profile> = {
  'ada-regression': { numeric: true, refuses: { 'more columns than rows': /can interpolate/ } },
  'sdp-transduction': { rows: 36 },
  mds: { testedElsewhere: ['metric=precomputed'] },
  mvu: { rows: 27, options: { neighbors: 3 } },
  'tsvm-path': { testedElsewhere: ['multiclass=ovr'] },
  gkm: { testedElsewhere: ['loss=l1', 'loss=epsilon-insensitive'] },
  laprls: { testedElsewhere: ['solver=cg'] },
  lapsvm: { testedElsewhere: ['solver=cg'] },
};
