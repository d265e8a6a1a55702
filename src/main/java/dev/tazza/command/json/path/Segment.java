package dev.tazza.command.json.path;

import java.util.List;

/**
 * One step of a path.
 *
 * @param descends whether it follows {@code ..}, and so applies to every value inside as well
 */
record Segment(List<Selector> selectors, boolean descends) {
    /** Whether it selects one value at most. */
    boolean isSingular() {
        return !descends
                && selectors.size() == 1
                && (selectors.get(0) instanceof Selector.Name || selectors.get(0) instanceof Selector.Index);
    }
}
