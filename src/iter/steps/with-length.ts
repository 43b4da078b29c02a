import { type Bounds, exactly } from "../../protocol/bounds.js";
import { checkInteger } from "../../support/check.js";
import { type Cursor, END, isSignal, type Pulled, Step, WAIT } from "../core/cursor.js";
import { LengthMismatchError } from "../core/length-mismatch-error.js";
import { runsOut, stepView, type View } from "../core/plan.js";

/** A declared length and how much of it has gone. */
export interface Ledger {
  total: number;
  consumed: number;
  done: boolean;
}

class DeclaredCursor<T> extends Step<T, T> {
  constructor(
    source: Cursor<T>,
    private readonly ledger: Ledger,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    const { ledger } = this;
    const item = ledger.done ? END : this.source.pull();
    if (!isSignal(item)) {
      if (ledger.consumed === ledger.total) throw new LengthMismatchError(ledger.total, ledger.total + 1);
      ledger.consumed++;
    } else if (item !== WAIT && !ledger.done) {
      ledger.done = true;
      if (ledger.consumed < ledger.total) throw new LengthMismatchError(ledger.total, ledger.consumed);
    }
    return item;
  }

  bounds(): Bounds {
    const { done, total, consumed } = this.ledger;
    return exactly(done ? 0 : total - consumed);
  }

  override close(): void {
    this.ledger.done = true;
    super.close();
  }
}

export function declared<T>(source: View<T>, ledgerForPass: () => Ledger): View<T> {
  return stepView(source, (input) => new DeclaredCursor(input, ledgerForPass()), { plain: false });
}

export function withLength<T>(source: View<T>, length: number): View<T> {
  const ledger = { total: checkInteger("withLength", "the length", length), consumed: 0, done: false };
  // Every pass over a one-shot source draws on the same items, and so on the same ledger.
  return declared(source, source.oneShots().some(runsOut) ? (): Ledger => ledger : (): Ledger => ({ ...ledger }));
}
