// The structures of HDF5 that lead from a group to its members and their attributes. A scan walks dozens of them
// in every file. Section numbers are those of the HDF5 File Format Specification, version 3.0.
// An instance serves one open file at a time. The newer structures are left to the host.

export { begin, IMAGE, layOut, listNeeded, setSizes, states, visit } from './headers/image';
export { needNode } from './headers/members';
export { addMessage, readHeader } from './headers/messages';
export { NAME_AREA } from './headers/name';
export { findAttribute, findMember, listMembers, openObject } from './headers/objects';
export { add, cells, tableLength } from './headers/table';
export { TEXT_SLOTS, textSlot } from './headers/texts';
