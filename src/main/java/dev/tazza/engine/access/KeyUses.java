package dev.tazza.engine.access;

import dev.tazza.acl.Selector;
import dev.tazza.engine.Call;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import java.util.Arrays;
import java.util.Set;

/** The keys of one call and what it does with each. They are found once, however many selectors judge them. */
final class KeyUses implements KeyFinder.Visitor {
    private final Call call;

    /** Pairs of an argument's index and its {@link Selector#READ uses}. */
    private int[] pairs = new int[2];

    private int length;
    private boolean found;

    KeyUses(Call call) {
        this.call = call;
    }

    /** The index of an argument, or 0 if the selector allows every key. */
    int firstDeniedBy(Selector selector) {
        if (!found) {
            found = true;
            call.command().findKeys(call, this);
        }
        for (int i = 0; i < length; i += 2) {
            if (!selector.allowsKey(call.arg(pairs[i]), pairs[i + 1])) {
                return pairs[i];
            }
        }
        return 0;
    }

    @Override
    public void key(int index, Set<KeyFlag> flags) {
        if (flags.contains(KeyFlag.NOT_KEY)) {
            return;
        }
        if (length == pairs.length) {
            pairs = Arrays.copyOf(pairs, 2 * length);
        }
        boolean writes =
                flags.contains(KeyFlag.INSERT) || flags.contains(KeyFlag.UPDATE) || flags.contains(KeyFlag.DELETE);
        pairs[length++] = index;
        pairs[length++] = (flags.contains(KeyFlag.ACCESS) ? Selector.READ : 0) | (writes ? Selector.WRITE : 0);
    }
}
