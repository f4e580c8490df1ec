// The types of an object header's messages (HDF5 format, section IV.A.2), as keys of the lists in an image's table.

/** Ends a list. */
export const END = -1;

export const NIL = 0x00;
export const DATASPACE = 0x01;
export const LINK_INFO = 0x02;
export const DATATYPE = 0x03;
export const OLD_FILL_VALUE = 0x04;
export const FILL_VALUE = 0x05;
export const LINK = 0x06;
export const EXTERNAL_FILES = 0x07;
export const LAYOUT = 0x08;
export const FILTERS = 0x0b;
export const ATTRIBUTE = 0x0c;
export const CONTINUATION = 0x10;
export const ATTRIBUTE_INFO = 0x15;

/** Added to the type of a message whose body only says where the real one is. */
export const SHARED = 0x100;
