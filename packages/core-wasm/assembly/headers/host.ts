// What the module imports. `HeaderHost` in the loader describes these. Any of them may throw.

export declare function load(block: u32, last: u32): void;
export declare function fail(fault: i32, structure: i32): void;
export declare function addSoftLink(name: u32, length: u32, path: u32, pathLimit: u32): void;
export declare function readNewerHeader(address: u32): void;
export declare function readLinks(messages: u32): void;
export declare function readDenseAttributes(messages: u32): void;
