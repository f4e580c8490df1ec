// Runs the job script on a real Slurm of one node, which the test starts on loopback.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, must, ROOT, run, scratchFolders, sunhit, testWith, which } from '../../../test/support.js';
import { contents, multiply, simulateDay } from './archive.js';
import { freePort } from './ceph.js';

const scratch = scratchFolders();
const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 200 });

async function startSlurm(folder) {
  const node = hostname().split('.')[0];
  const env = { ...process.env, SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=test
SlurmctldHost=${node}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
SlurmUser=root
StateSaveLocation=${folder}
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
NodeName=${node} NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=ALL Default=YES State=UP
`,
  );
  const daemons = ['slurmctld', 'slurmd'].map((name) => spawn(which(name), ['-D'], { env, stdio: 'ignore' }));
  onTestFinished(() => {
    run('scancel', ['--signal=KILL', '--full', '--partition=all'], { env, timeout: 5000 });
    for (const daemon of daemons) daemon.kill('SIGKILL');
  });
  await until(() => expect(run('sinfo', ['-ho', '%T'], { env }).stdout).toContain('idle'));
  return env;
}

const slurmTest = testWith({
  Slurm: which('slurmd') && which('slurmctld') && which('sbatch'),
  root: process.getuid() === 0,
});

slurmTest(
  'four shards, one of them killed and resubmitted, merge to the result of one clean run',
  async () => {
    const [archive, out, folder] = [multiply(simulateDay(scratch), scratch(), 120), scratch(), scratch()];
    const env = await startSlurm(folder);
    // Holds shard 3 still once it has committed some files, so that it is certain to be killed midway.
    const [wrapper, held] = [join(folder, 'sunhit'), join(folder, 'held')];
    const script = `#!/bin/bash
"${process.execPath}" "${BIN}" "$@" &
if [[ $SLURM_ARRAY_TASK_ID == 3 && ! -e ${held} ]]; then
  until (( $(stat -c %s ${out}/shard-3-of-4.db-wal 2> /dev/null || echo 0) > 200000 )); do sleep 0.005; done
  kill -STOP $!
  touch ${held}
fi
wait $!`;
    writeFileSync(wrapper, script, { mode: 0o755 });
    const submit = (more) =>
      must(join(ROOT, 'packages/cli/slurm/sunhit-slurm.sh'), [archive, out, '4'], {
        env: { ...env, SUNHIT: wrapper, ...more },
        cwd: folder,
      });
    const finish = () => until(() => expect(must('squeue', ['-h'], { env })).toBe(''));

    const [array] = submit({}).split(' ');
    await until(() => expect(existsSync(held)).toBe(true));
    must('scancel', ['--signal=KILL', '--full', `${array}_3`], { env });
    await finish();
    expect(readFileSync(join(out, 'merge.log'), 'utf8')).toContain('shard 3/4 is unfinished');

    submit({ SHARD_LIST: '3' });
    await finish();
    expect(readFileSync(join(out, 'shard-3.log'), 'utf8')).toMatch(
      /[1-9][\d,]* files scanned.*already in the database/,
    );
    expect(readFileSync(join(out, 'merge.log'), 'utf8')).not.toMatch(/unfinished|missing/);
    sunhit(['scan', archive, '--db', join(folder, 'clean.db')]);
    expect(contents(join(out, 'hits.db'))).toEqual(contents(join(folder, 'clean.db')));
  },
  300_000,
);

test('an s3:// prefix goes to the shards as it is, with the keys of the shell', () => {
  const [folder, out] = [scratch(), scratch()];
  // Runs the job of shard 2 at once, where Slurm would queue it.
  const sbatch = '#!/bin/bash\nwhile [[ $1 == --* ]]; do shift; done\nSLURM_ARRAY_TASK_ID=2 "$@" >&2\necho 7';
  writeFileSync(join(folder, 'sbatch'), sbatch, { mode: 0o755 });
  writeFileSync(join(folder, 'sunhit'), '#!/bin/bash\necho "$AWS_PROFILE" "$@"', { mode: 0o755 });
  const env = { PATH: `${folder}:${process.env.PATH}`, AWS_PROFILE: 'radar' };
  const script = join(ROOT, 'packages/cli/slurm/sunhit-slurm.sh');
  expect(run(script, ['s3://bucket/a b//c', out, '3', '--times-from-names'], { env }).stderr).toContain(
    `radar scan s3://bucket/a b//c --shard 2/3 --jobs 1 --db ${out}/shard-2-of-3.db --times-from-names`,
  );
});
