export { fileNamer } from '@sunhit/bindings/internal';
