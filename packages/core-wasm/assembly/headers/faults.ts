// The arguments of `fail`, in the order of FAULTS and STRUCTURES in the loader.

export const OUTSIDE = 0;
export const UNSIGNED = 1;
export const MALFORMED = 2;
export const CUT_SHORT = 3;
export const OVERRUN = 4;
export const NOT_BELOW = 5;
export const ENDLESS = 6;
export const CYCLE = 7;
export const SHARED_ATTRIBUTES = 8;

export const FILE = 0;
export const HEADER = 1;
export const MESSAGE = 2;
export const AN_ATTRIBUTE = 3;
export const NODE = 4;
export const LEAF = 5;
export const NAMES = 6;
export const MEMBER_NAME = 7;
