package org.virtloom.ui.fleet.table;

import org.virtloom.model.text.Messages;

/** The row that heads a group of machines. */
public record Group(String name, int size, boolean folded) {
    String title() {
        return name.isEmpty() ? Messages.get("fleet.untagged") : name;
    }
}
