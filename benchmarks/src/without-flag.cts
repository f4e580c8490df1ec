// Preloaded into the command, this keeps it from setting the V8 flags that hold the text in SUNHIT_WITHOUT_FLAG.

const v8: { setFlagsFromString(flag: string): void } = require('node:v8');

const set = v8.setFlagsFromString;
v8.setFlagsFromString = (flag) => {
  if (!flag.includes(process.env.SUNHIT_WITHOUT_FLAG ?? '')) set(flag);
};
