package org.virtloom.ui.cli;

import java.util.Iterator;
import java.util.stream.Stream;
import org.virtloom.ui.machine.detail.DetailTab;

/** What {@code --tab} takes. */
final class TabWords implements Iterable<String> {

    @Override
    public Iterator<String> iterator() {
        return Stream.of(DetailTab.values()).map(DetailTab::word).iterator();
    }
}
