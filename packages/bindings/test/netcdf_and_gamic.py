"""Copies a simulated ODIM volume into many kinds of CfRadial and GAMIC: netcdf_and_gamic.py SOURCE OUT_DIR."""
import sys
from datetime import datetime, timezone

import h5py
import netCDF4
import numpy as np

RAYS, GATES = 360, 240


def read_odim(path):
    """The sweeps with their rays in the order of time, and their times in seconds after the first one's start."""
    with h5py.File(path) as file:
        stamp = lambda what, edge: datetime.strptime(
            (what[f"{edge}date"] + what[f"{edge}time"]).decode(), "%Y%m%d%H%M%S").replace(tzinfo=timezone.utc).timestamp()
        origin = stamp(file["dataset1/what"].attrs, "start")
        sweeps = []
        for dataset in file["dataset1"], file["dataset2"]:
            start, end = (stamp(dataset["what"].attrs, edge) - origin for edge in ("start", "end"))
            rows = (np.arange(RAYS) + dataset["where"].attrs["a1gate"]) % RAYS
            sweeps.append(dict(
                angle=dataset["where"].attrs["elangle"], azimuth=rows + 0.5,
                time=start + (np.arange(RAYS) + 0.5) * (end - start) / RAYS,
                z=dataset["data1/data"][:][rows], zdr=dataset["data2/data"][:][rows]))
        return origin, sweeps, {**file["where"].attrs, **file["how"].attrs, **file["dataset1/where"].attrs}


ORIGIN, SWEEPS, FACTS = read_odim(sys.argv[1])
CODING = dict(z=(0.5, -32), zdr=(0.0625, -8))
RANGE = (np.arange(GATES) + 0.5) * FACTS["rscale"]
TIME = np.concatenate([sweep["time"] for sweep in SWEEPS])


def iso(seconds=0, layout="%Y-%m-%dT%H:%M:%SZ"):
    return datetime.fromtimestamp(ORIGIN + seconds, timezone.utc).strftime(layout)


def decoded(codes, key):
    return np.where(codes == 0, np.nan, codes * CODING[key][0] + CODING[key][1])


def variable(dimensions, values, dtype="f8", **attributes):
    return dict(dimensions=dimensions.split(), values=np.array(values, dtype), attributes=attributes)


def chars(dimensions, texts):
    return variable(f"{dimensions} string_length", np.array(texts, "S32").reshape(np.shape(texts) + (1,)).view("S1"), "S1")


def shorts(codes, key, dimensions="time range", **more):
    return variable(dimensions, np.where(codes == 0, -32768, codes), "i2", _FillValue=np.int16(-32768),
                    scale_factor=CODING[key][0], add_offset=CODING[key][1], units="dB", **more)


def ray_variables(sweeps):
    join = lambda key: np.concatenate([np.broadcast_to(sweep[key], (RAYS,) + np.shape(sweep[key])[1:]) for sweep in sweeps])
    return dict(
        time=variable("time", join("time"), units=f"seconds since {iso()}"),
        range=variable("range", RANGE, "f4", units="meters"),
        azimuth=variable("time", join("azimuth"), "f4"),
        elevation=variable("time", join("angle"), "f4"),
        pulse_width=variable("time", join("angle") * 0 + FACTS["pulsewidth"] / 1e6),
        r_calib_index=variable("time", join("angle") * 0 + 1, "i1"),
        frequency=variable("frequency", [29979245800 / FACTS["wavelength"]]),
        TH=shorts(join("z"), "z"), ZDR=shorts(join("zdr"), "zdr"))


SITE = dict(latitude=variable("", FACTS["lat"]), longitude=variable("", FACTS["lon"]))
PARAMETERS = dict(radar_beam_width_h=variable("", FACTS["beamwH"]), radar_antenna_gain_h=variable("", FACTS["antgainH"]),
                  radar_rx_bandwidth=variable("", FACTS["RXbandwidth"] * 1e6))
CALIBRATION = dict(radar_constant_h=variable("r_calib", [90, FACTS["radconstH"]]),
                   two_way_radome_loss_h=variable("r_calib", [3, 0.5]))
VERSION_1 = dict(
    instrument_name="sunny", **SITE, **PARAMETERS, **{f"r_calib_{name}": value for name, value in CALIBRATION.items()},
    sweep_start_ray_index=variable("sweep", [0, RAYS], "i4"), sweep_end_ray_index=variable("sweep", [RAYS - 1, 2 * RAYS - 1], "i4"),
    fixed_angle=variable("sweep", [sweep["angle"] for sweep in SWEEPS]), sweep_mode=chars("sweep", 2 * ["azimuth_surveillance"]),
    **ray_variables(SWEEPS))
Z = np.concatenate([sweep["z"] for sweep in SWEEPS])
ZDR = np.concatenate([sweep["zdr"] for sweep in SWEEPS])


def version_2(names, listed):
    groups = {name: dict(**ray_variables([sweep]), sweep_mode=variable("", "azimuth_surveillance", object))
              for name, sweep in zip(names, SWEEPS)}
    return dict(instrument_name="sunny", **SITE, radar_parameters=PARAMETERS, radar_calibration=CALIBRATION, **groups,
                sweep_group_name=variable("sweep", listed, object), sweep_fixed_angle=VERSION_1["fixed_angle"])


def fill(group, members, storage, unlimited):
    for name, member in members.items():
        if isinstance(member, str):
            group.setncattr(name, member)
        elif member and "values" not in member:
            fill(group.createGroup(name), member, storage, unlimited)
        elif member:
            values, attributes = member["values"], dict(member["attributes"])
            for dimension, size in zip(member["dimensions"], values.shape):
                if dimension not in group.dimensions:
                    group.createDimension(dimension, None if dimension == unlimited else size)
            is_text = values.dtype == object
            made = group.createVariable(name, str if is_text else values.dtype, member["dimensions"],
                                        fill_value=attributes.pop("_FillValue", None), **({} if is_text else storage))
            made.setncatts(attributes)
            made.set_auto_maskandscale(False)
            made[...] = values


def cfradial(name, base=VERSION_1, kind="NETCDF3_CLASSIC", unlimited=None, **changes):
    with netCDF4.Dataset(f"{sys.argv[2]}/{name}.nc", "w", format=kind) as file:
        fill(file, {**base, **changes}, dict(zlib=True) if kind == "NETCDF4" else {}, unlimited)


def with_transitions():
    """Two rays of junk in the midst of the second sweep and three before it."""
    rows = np.insert(np.arange(2 * RAYS), [RAYS] * 3 + [RAYS + 2] * 2, -1)
    spread = lambda member: {**member, "values": member["values"][rows]} if member["dimensions"][0] == "time" else member
    return dict({name: spread(member) for name, member in ray_variables(SWEEPS).items()},
                antenna_transition=variable("time", rows < 0, "i1"), sweep_start_ray_index=variable("sweep", [0, RAYS + 3], "i4"),
                sweep_end_ray_index=variable("sweep", [RAYS - 1, 2 * RAYS + 4], "i4"))


def ragged():
    counts = np.where(np.arange(2 * RAYS) < RAYS, 100, GATES) - np.where(Z[:, -1] == 0, np.arange(2 * RAYS) % 3, 0)
    kept = np.arange(GATES) < counts[:, None]
    return dict(TH=shorts(Z[kept], "z", "n_points"), ZDR=shorts(ZDR[kept], "zdr", "n_points"),
                ray_n_gates=variable("time", counts, "i4"), ray_start_index=variable("time", np.cumsum(counts) - counts, "i4"))


def per_sweep(first, second):
    return variable("time", np.repeat([first, second], RAYS))


JUNK = shorts(Z * 0, "z", standard_name="equivalent_reflectivity_factor")
SECONDS = dict(units=f"seconds since {iso()}")
ODD_GATES = np.arange(GATES) % 3

# These give the hits of the ODIM file.
cfradial("same-classic")
cfradial("same-records", unlimited="time", history="x" * 70_000)
cfradial("same-offset64", kind="NETCDF3_64BIT_OFFSET", unlimited="time", padding=variable("time wide", np.zeros((2 * RAYS, 1100))))
cfradial("same-cdf5", kind="NETCDF3_64BIT_DATA", time=variable("time", (ORIGIN + TIME) * 1e6, "i8", units="microseconds since 1970-1-1"))
cfradial("same-netcdf4", kind="NETCDF4", unlimited="time")
cfradial("same-version-2", version_2(["sweep_0001", "sweep_0002"], ["sweep_0001", "sweep_0002"]), "NETCDF4")
cfradial("same-version-2-misnamed", version_2(["sweep_9", "sweep_10"], ["sweep_0.0", "sweep_1.0"]), "NETCDF4")
cfradial("same-transitions", **with_transitions())
cfradial("same-ragged", kind="NETCDF4", **ragged())
cfradial("same-floats", TH=variable("time range", np.nan_to_num(decoded(Z, "z"), nan=99.99), "f4", missing_value=99.99))
cfradial("same-default-fill", TH=variable("time range", np.nan_to_num(decoded(Z, "z"), nan=9.969209968386869e36), "f4"))
cfradial("same-unsigned", TH=variable("time range", np.where(Z == 0, 255, Z + 100).astype("u1").view("i1"), "i1", _Unsigned="true",
                                      _FillValue=np.int8(-1), scale_factor=0.5, add_offset=-82.0))
cfradial("same-three-codes", TH=variable("time range", np.where(Z == 0, 300 + ODD_GATES, Z), "i2", _FillValue=np.int16(300),
                                         missing_value=np.int16(301), _Undetect=302, scale_factor=0.5, add_offset=-32.0))
cfradial("same-total-first", TH=None, total_power=VERSION_1["TH"], reflectivity=JUNK, ZDR=None, differential_reflectivity=VERSION_1["ZDR"])
cfradial("same-standard-name", TH=None, corr=JUNK, plain_field=shorts(Z, "z", standard_name="equivalent_reflectivity_factor"),
         reflectivity=variable("time range", Z * 0, units="mm6 m-3"))
cfradial("same-zone", time=variable("time", TIME / 60, units=f"minutes since {iso(-5.5 * 3600, '%Y-%m-%d %H:%M:%S')} -5:30"))
cfradial("same-no-origin", time=variable("time", TIME, units="seconds since volume start"), time_coverage_start=chars("", iso()))
cfradial("same-stale-base-time", base_time=variable("", ORIGIN - 900), time_offset=variable("time", TIME), time_coverage_start=iso())
cfradial("same-no-modes", sweep_mode=None, fixed_angle=None, sweep_end_ray_index=None, instrument_name="None", site_name="sunny")
cfradial("same-kilometres", range=variable("sweep range", [RANGE / 2000, RANGE / 1000], units="km"))
cfradial("same-ray-geometry", range=variable("range", RANGE / 2), ray_start_range=per_sweep(RANGE[0] / 2, RANGE[0]),
         ray_gate_spacing=per_sweep(FACTS["rscale"] / 2, FACTS["rscale"]))
cfradial("same-wild-fix", latitude=variable("time", [10] + (2 * RAYS - 1) * [FACTS["lat"]]), longitude=per_sweep(FACTS["lon"], FACTS["lon"]))
cfradial("same-beside-rhi", sweep_mode=chars("sweep", ["rhi", "sector"]))
# These give hits and a note.
cfradial("base-time", time=variable("time", TIME, units=f"seconds since {iso(-1800)}"), base_time=variable("", ORIGIN),
         time_offset=variable("time", TIME), time_coverage_start=iso())
cfradial("elevations-zero", elevation=per_sweep(0, 0))
cfradial("sweep-times", time={**per_sweep(0, TIME[RAYS] - TIME[0]), "attributes": SECONDS}, scan_rate=per_sweep(12, 12))
cfradial("volume-time", time={**per_sweep(0, 0), "attributes": SECONDS}, time_coverage_end=iso(60))
cfradial("outside-coverage", time_coverage_start=iso(300))
# These give none.
cfradial("rhi", sweep_mode=chars("sweep", 2 * ["manual_rhi"]))
cfradial("rhi-unnamed", sweep_mode=None, azimuth=per_sweep(0, 90), elevation=variable("time", np.arange(2 * RAYS) % RAYS / 4))
cfradial("vertical", fixed_angle=variable("sweep", [90, 90]))
cfradial("pointing", sweep_mode=chars("sweep", 2 * ["pointing"]))
cfradial("mobile", platform_is_mobile="true")
cfradial("ship", platform_type=chars("", "ship"))
cfradial("drifting", latitude=variable("time", FACTS["lat"] + TIME / 1000))
cfradial("lidar", instrument_type=chars("", "lidar"))
cfradial("no-site", latitude=variable("", -9999, _FillValue=-9999.0))
cfradial("no-reflectivity", TH=None, ZDR=None, VEL=VERSION_1["ZDR"])
cfradial("uneven-gates", range=variable("range", RANGE ** 1.1))
cfradial("bad-origin", time=variable("time", TIME, units="seconds since 01.03.2024"), time_coverage_start=iso())
cfradial("other-netcdf", SITE)
cfradial("too-many-sweeps", fixed_angle=variable("sweep", 501 * [4]), sweep_mode=chars("sweep", 501 * ["sector"]),
         sweep_start_ray_index=variable("sweep", range(501), "i4"), sweep_end_ray_index=variable("sweep", range(501), "i4"))
cfradial("sun-first", unlimited="time", fixed_angle=variable("sweep", [sweep["angle"] for sweep in SWEEPS[::-1]]), **ray_variables(SWEEPS[::-1]))


def gamic(name, names=("UH", "ZDR"), dtype="u1", libver=None, sweeps=SWEEPS, scan_type="PPI", rays=lambda table: table, **how):
    with h5py.File(f"{sys.argv[2]}/{name}.mvol", "w", libver=libver) as file:
        file.create_group("what").attrs["object"] = "PVOL"
        file.create_group("where").attrs.update(lat=FACTS["lat"], lon=FACTS["lon"])
        file.create_group("how").attrs.update(site_name="sunny", azimuth_beam=FACTS["beamwH"])
        for i, sweep in enumerate(sweeps):
            scan = file.create_group(f"scan{i}")
            scan.create_group("what").attrs["scan_type"] = scan_type
            stated = dict(elevation=sweep["angle"], timestamp=iso(int(sweep["time"][0])), radar_wave_length=FACTS["wavelength"] / 100,
                          range_start=0.0, range_step=FACTS["rscale"] / 4, range_samples=4, pulse_width=2, pulse_width_us=0.8,
                          scan_speed=1 / (TIME[1] - TIME[0]))
            scan.create_group("how").attrs.update({key: value for key, value in {**stated, **how}.items() if value is not None})
            fields = dict(flag=np.zeros(RAYS, "u1"), azimuth_start=sweep["azimuth"] - 0.5, azimuth_stop=(sweep["azimuth"] + 0.5) % 360,
                          elevation_start=np.full(RAYS, sweep["angle"] - 0.1), elevation_stop=np.full(RAYS, sweep["angle"] + 0.1),
                          timestamp=((ORIGIN + sweep["time"]) * 1e6).astype("i8"))
            fields = rays(fields)
            scan.create_dataset("ray_header", data=np.rec.fromarrays(list(fields.values()), names=list(fields)), compression="gzip")
            for k, (title, key) in enumerate([("VH", "zdr"), *zip(names, ["z", "zdr"])]):
                data = decoded(sweep[key], key).astype(dtype) if dtype == "f4" else sweep[key].astype(dtype)
                moment = scan.create_dataset(f"moment_{k}", data=data, compression="gzip")
                gain, offset = CODING[key]
                moment.attrs.update(moment=title, dyn_range_min=offset + gain, dyn_range_max=offset + gain * (256 ** data.itemsize - 1))


gamic("same-bytes")
gamic("same-words", names=("UZh", "Zdr"), dtype=">u2", libver="latest")
gamic("same-floats", names=("Zh", "UZDR"), dtype="f4")
gamic("same-bare-header", timestamp=None, elevation=None)
gamic("same-starts-only", rays=lambda table: {key: table[key] for key in ["azimuth_start", "timestamp"]})
gamic("same-nested-header", rays=lambda table: {"state": np.zeros(RAYS, h5py.enum_dtype({"on": 0}, "i1")), **table})
gamic("no-ray-times", rays=lambda table: {**table, "timestamp": table["timestamp"] * 0})
gamic("rhi", scan_type="RHI")
gamic("vertical", elevation=90.0)
gamic("sun-first", sweeps=SWEEPS[::-1])
