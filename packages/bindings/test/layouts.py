"""Copies an ODIM file into many HDF5 layouts: layouts.py SOURCE OUT_DIR.

A name that starts with "library-" is of a layout that the direct reader should leave to h5wasm,
and one that starts with "refused-" of a layout that neither may read.
"""
import functools
import sys
import zlib

import h5py
import numpy as np

WHOLE = dict(chunks=(360, 240), compression="gzip")
TILES = dict(chunks=(7, 33), compression="gzip")
LATEST = dict(libver="latest")


def raw(encode, mask=0):
    """Writes the only chunk as `encode` gives it."""
    return lambda dataset, gates: dataset.id.write_direct_chunk((0, 0), encode(gates.tobytes()), mask)


@functools.cache
def bomb():
    """2 GiB of zeros in 2 MB: a block that starts afresh can be repeated."""
    packer = zlib.compressobj(9)
    first, block = (packer.compress(bytes(1 << 24)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + 127 * block


def deflate_every_other(dataset, gates):
    for i, row in enumerate(range(0, 360, 8)):
        tile = gates[row:row + 8].tobytes()
        dataset.id.write_direct_chunk((row, 0), tile if i % 2 else zlib.compress(tile), i % 2)


def low_level(base, bits=None, offset=0, set_up=lambda creation: None):
    def make(group, name, gates):
        kind, creation = base.copy(), h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        if bits:
            kind.set_precision(bits)
            kind.set_offset(offset)
        set_up(creation)
        return h5py.Dataset(h5py.h5d.create(group.id, name.encode(), kind, h5py.h5s.create_simple(gates.shape), creation))
    return make


def filters(*numbers):
    def set_up(creation):
        creation.set_chunk((360, 240))
        for number in numbers:
            creation.set_filter(number, h5py.h5z.FLAG_OPTIONAL, (4,) if number == h5py.h5z.FILTER_DEFLATE else ())
    return set_up


def allocated_early(creation):
    creation.set_chunk((50, 70))
    creation.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)


def virtual(group, name, gates):
    layout = h5py.VirtualLayout(gates.shape, gates.dtype)
    layout[:] = h5py.VirtualSource("absent.h5", "data", gates.shape)
    group.create_virtual_dataset(name, layout)


def external_link(group, name, _):
    group[name] = h5py.ExternalLink("absent.h5", "data")


def soft_link(group, name, gates):
    dataset = group.create_dataset("gates", gates.shape, gates.dtype)
    group[name] = h5py.SoftLink(dataset.name if "1" in group.name[-1] else "./gates")
    return dataset


def committed_type(group, name, gates):
    group["type"] = gates.dtype
    return group.create_dataset(name, gates.shape, group["type"])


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
    "type-i8": dict(dtype="<i8"),
    "bit-offset": dict(make=low_level(h5py.h5t.STD_U16BE, 9, 3)),
    "bit-offset-signed": dict(make=low_level(h5py.h5t.STD_I16LE, 10, 5), dtype="i2", shift=-128),
    "committed-type": dict(make=committed_type),
    "soft-links": dict(make=soft_link),
    "soft-links-latest": dict(make=soft_link, file=LATEST),
    "v108": dict(file=dict(libver=("v108", "v108"))),
    "ordered": dict(ordered=True),
    "crowded": dict(file=LATEST, crowd=1500),
    "single-chunk": dict(file=LATEST, dtype=">u2", encoding="latin-1"),
    "single-bare-chunk": dict(file=LATEST, storage=dict(chunks=(360, 240))),
    "implicit-index": dict(file=LATEST, make=low_level(h5py.h5t.STD_U8LE, set_up=allocated_early)),
    "fixed-array": dict(file=LATEST, storage=dict(TILES, maxshape=(400, 300))),
    "fixed-array-paged": dict(file=LATEST, storage=dict(chunks=(3, 11)), sparse=True),
    "extensible-array": dict(file=LATEST, storage=dict(TILES, maxshape=(None, 240))),
    "extensible-array-across": dict(file=LATEST, storage=dict(TILES, maxshape=(360, None)), sparse=True),
    "btree-2": dict(file=LATEST, storage=dict(chunks=(3, 4), maxshape=(None, None), compression="gzip")),
    "user-block": dict(file=dict(userblock_size=512)),
    "user-block-latest": dict(file=dict(LATEST, userblock_size=4096)),
    "fletcher": dict(dtype="<u2", storage=dict(TILES, shuffle=True, fletcher32=True)),
    "fletcher-first": dict(make=low_level(h5py.h5t.IEEE_F64LE, set_up=filters(3, 2, 1))),
    "lzf": dict(dtype="<u2", storage=dict(chunks=(100, 100), compression="lzf", shuffle=True)),
    "filter-mask": dict(storage=dict(chunks=(8, 240), compression="gzip"), write=deflate_every_other),
    "filter-mask-latest": dict(file=LATEST, storage=dict(chunks=(8, 240), compression="gzip"), write=deflate_every_other),
    "filter-mask-single": dict(file=LATEST, write=raw(bytes, mask=1)),
    "skipped-plug-in": dict(make=low_level(h5py.h5t.STD_U8LE, set_up=filters(32015, 1)), write=raw(zlib.compress, mask=1)),
    "unwritten-chunks": dict(storage=dict(chunks=(20, 20), compression="gzip"), sparse=True),
    "fill-value": dict(dtype=">i2", shift=300, storage=dict(TILES, fillvalue=300), sparse=True),
    "fill-value-latest": dict(file=LATEST, dtype="<i2", shift=300, storage=dict(TILES, fillvalue=300), sparse=True),
    "library-scale-offset": dict(storage=dict(WHOLE, scaleoffset=0)),
    "library-user-block": dict(file=dict(userblock_size=1024), storage=dict(WHOLE, scaleoffset=0)),
    "library-n-bit": dict(make=low_level(h5py.h5t.STD_U16LE, 9, 3, filters(5))),
    "library-szip": dict(storage=dict(chunks=(360, 240), compression="szip")),
    "refused-virtual": dict(make=virtual),
    "refused-external-storage": dict(storage=dict(external=[("absent.bin", 0, 86400)]), write=lambda *_: None),
    "refused-external-link": dict(make=external_link),
    "refused-plug-in": dict(make=low_level(h5py.h5t.STD_U8LE, set_up=filters(32015)), write=raw(bytes)),
    "refused-half-floats": dict(dtype="<f2"),
    "refused-short-chunk": dict(write=raw(lambda data: zlib.compress(data[:1000]))),
    "refused-short-lzf": dict(storage=dict(WHOLE, compression="lzf"), write=raw(lambda _: b"\0a")),
    "refused-lzf-bomb": dict(storage=dict(WHOLE, compression="lzf"), write=raw(lambda _: b"\0a" + 9999 * b"\xe0\xff\0")),
    "refused-fletcher": dict(storage=dict(chunks=(360, 240), fletcher32=True), write=raw(lambda data: data + b"1234")),
    "refused-bomb": dict(storage=dict(WHOLE, shuffle=True), dtype="<u2", write=raw(lambda _: bomb())),
    "refused-bomb-in-library": dict(storage=dict(WHOLE, scaleoffset=0), write=raw(lambda _: bomb())),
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
    # Enough for heaps of several levels and B-trees of three, and one attribute too large for a heap.
    for i in range(layout.get("crowd", 0) if source.name == "/what" else 0):
        target.attrs[f"filler{i}"] = np.arange(700 if i == 0 else 60) + i
        target[f"link{i}"] = h5py.SoftLink("/where")
    for name, child in source.items():
        if isinstance(child, h5py.Group):
            copy(child, target.create_group(name, track_order=layout.get("ordered")), layout)
            continue
        gates = (child[:].astype(int) + shift).astype(layout.get("dtype", "u1"))
        if "make" in layout:
            dataset = layout["make"](target, name, gates)
        else:
            dataset = target.create_dataset(name, gates.shape, gates.dtype, **layout.get("storage", WHOLE))
        if "write" in layout:
            layout["write"](dataset, gates)
        elif dataset:
            for part in dataset.iter_chunks() if layout.get("sparse") else [...]:
                if (gates[part] != shift).any():
                    dataset[part] = gates[part]


with h5py.File(sys.argv[1]) as original:
    for title, options in LAYOUTS.items():
        with create(f"{sys.argv[2]}/{title}.h5", **options) as made:
            copy(original, made, options)
