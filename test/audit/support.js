import { Policy } from '../../dist/daemon/reliance/policy.js';
import { Audit } from '../../dist/daemon/audit/report.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { checkFrames } from '../support/streams.js';

/** Functions that check and audit streams, in a pool that is closed after the tests of the file. */
export function auditor() {
  const pool = new Pool(1);
  afterAll(() => pool.close());
  const ledgerOf = async (stream, options) =>
    (await checkFrames(pool, stream.frames(), options)).ledger;
  const audit = async (stream, { allow, forbid, against, trust, ...request } = {}) =>
    new Audit(await ledgerOf(stream, { trust }), new Policy({ allow, forbid }), {
      ...request,
      against: against && (await ledgerOf(against, { trust })),
    }).report();
  /** Each axiom's kind, or the reason why it is plain. */
  const kinds = async stream =>
    Object.fromEntries(
      (await audit(stream, { allAxioms: true })).axioms.map(({ name, kind, reason }) => [
        name,
        reason ?? kind,
      ]),
    );
  return { audit, kinds, ledgerOf };
}
