"""Copies an ODIM file into many HDF5 layouts: layouts.py SOURCE OUT_DIR.

A name that starts with "library-" is of a layout that the direct reader should leave to h5wasm.
"""
import sys

import h5py
import numpy as np

WHOLE = dict(chunks=(360, 240), compression="gzip")
LAYOUTS = {
    "contiguous": dict(storage={}),
    "unfiltered-tiles": dict(storage=dict(chunks=(50, 70))),
    "small-tiles": dict(storage=dict(chunks=(7, 33), compression="gzip")),
    "rows": dict(storage=dict(chunks=(1, 240), compression="gzip", compression_opts=1)),
    "oversized-chunk": dict(storage=dict(chunks=(400, 256), maxshape=(None, None), compression="gzip")),
    "stored-blocks": dict(storage=dict(WHOLE, compression_opts=0)),
    "shuffled": dict(dtype="<u2", storage=dict(chunks=(100, 100), compression="gzip", shuffle=True)),
    "shuffled-alone": dict(dtype=">f4", storage=dict(chunks=(90, 240), shuffle=True)),
    "small-offsets": dict(sizes=(4, 4), text="variable"),
    "mixed-offsets": dict(sizes=(4, 8)),
    "variable-strings": dict(text="variable"),
    "latin-1": dict(encoding="latin-1"),
    "arrays-of-one": dict(number=lambda value: np.array([value], ">f8")),
    **{f"type-{name[1:]}-{'big' if name[0] == '>' else 'little'}": dict(dtype=name)
       for name in ["<i2", ">i2", ">u2", "<u4", ">i4", "<f4", ">f4", "<f8", ">f8"]},
    "type-i1": dict(dtype="i1", shift=-128),
    "library-i8": dict(dtype="<i8"),
    "library-v108": dict(file=dict(libver=("v108", "v108"))),
    "library-latest": dict(file=dict(libver="latest"), dtype=">u2", encoding="latin-1"),
    "library-ordered": dict(ordered=True),
    "user-block": dict(file=dict(userblock_size=512)),
    "library-fletcher": dict(storage=dict(WHOLE, fletcher32=True)),
    "library-unwritten-chunks": dict(storage=dict(chunks=(20, 20), compression="gzip"), sparse=True),
}


def create(path, sizes=None, file={}, **_):
    if not sizes:
        return h5py.File(path, "w", **file)
    creation, access = h5py.h5p.create(h5py.h5p.FILE_CREATE), h5py.h5p.create(h5py.h5p.FILE_ACCESS)
    creation.set_sizes(*sizes)
    access.set_libver_bounds(h5py.h5f.LIBVER_EARLIEST, h5py.h5f.LIBVER_LATEST)
    return h5py.File(h5py.h5f.create(path.encode(), fcpl=creation, fapl=access))


def copy(source, target, layout):
    shift = layout.get("shift", 0)
    for name, value in source.attrs.items():
        if isinstance(value, bytes):
            text = "PLC:Bålsta" if name == "source" else value.decode().strip("\0 ")
            value = text if layout.get("text") else np.bytes_(text.encode(layout.get("encoding", "utf-8")))
        else:
            value += {"nodata": shift, "undetect": shift, "offset": -shift * source.attrs.get("gain", 0)}.get(name, 0)
            value = layout.get("number", lambda same: same)(value)
        target.attrs[name] = value
    for name, child in source.items():
        if isinstance(child, h5py.Group):
            copy(child, target.create_group(name, track_order=layout.get("ordered")), layout)
            continue
        gates = (child[:].astype(int) + shift).astype(layout.get("dtype", "u1"))
        dataset = target.create_dataset(name, gates.shape, gates.dtype, **layout.get("storage", WHOLE))
        for part in dataset.iter_chunks() if layout.get("sparse") else [...]:
            if gates[part].any():
                dataset[part] = gates[part]


with h5py.File(sys.argv[1]) as original:
    for title, options in LAYOUTS.items():
        with create(f"{sys.argv[2]}/{title}.h5", **options) as made:
            copy(original, made, options)
