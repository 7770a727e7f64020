package org.virtloom.ui.shell;

import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.machine.detail.DetailTab;

/** What the tabs of a machine offer, for the menu and the palette. A constant's name is the id of its button. */
public enum TabAction {
    TAKE_SNAPSHOT(DetailTab.SNAPSHOTS),
    BACK_UP(ProtectionPages.Page.BACKUPS);

    final DetailTab tab;
    final ProtectionPages.Page page;

    TabAction(DetailTab tab) {
        this.tab = tab;
        page = ProtectionPages.Page.SNAPSHOTS;
    }

    TabAction(ProtectionPages.Page page) {
        tab = DetailTab.SNAPSHOTS;
        this.page = page;
    }

    public String id() {
        return Words.of(this).replace('_', '-');
    }

    String label() {
        return Messages.of("actions.label", this);
    }

    /** Only such an action is run from afar: any other would act on whichever row happens to be selected. */
    boolean opensAForm() {
        return label().endsWith("…");
    }
}
