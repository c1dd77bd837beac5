import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { orElse } from '../base/errors.js';

/**
 * Linux's numbers for the file systems that only one kernel has mounted. The others are too many to
 * list, and behind FUSE (sshfs, GlusterFS, virtiofs, a bucket) there can be anything.
 */
const LOCAL_TYPES = new Set([
  0xef53, // ext2, ext3, ext4
  0x58465342, // XFS
  0x9123683e, // Btrfs
  0x2fc12fc1, // ZFS
  0xf2f52010, // F2FS
  0xca451a4e, // bcachefs
  0x3153464a, // JFS
  0x52654973, // ReiserFS
  0x3434, // NILFS
  0xf15f, // eCryptfs
  0x01021994, // tmpfs
  0x858458f6, // ramfs
  0x794c7630, // overlayfs
]);

export const isLocalType = (type: number): boolean => LOCAL_TYPES.has(type >>> 0);

/** Whether other machines may have the path mounted too. It need not exist yet. */
export function isOnNetwork(path: string): boolean {
  if (process.platform !== 'linux') return false;
  if (!existsSync(path)) return dirname(path) !== path && isOnNetwork(dirname(path));
  return orElse(() => !isLocalType(statfsSync(path).type), true);
}
