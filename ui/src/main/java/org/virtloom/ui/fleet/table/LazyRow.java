package org.virtloom.ui.fleet.table;

import javafx.scene.control.Skin;
import javafx.scene.control.SkinBase;
import javafx.scene.control.TableRow;
import org.jspecify.annotations.Nullable;

/** A row that creates its cells when it gets its first item. Empty rows need no cells, and styling cells is slow. */
final class LazyRow extends TableRow<Object> {
    private boolean used;

    @Override
    protected Skin<?> createDefaultSkin() {
        return used ? super.createDefaultSkin() : new SkinBase<>(this) {};
    }

    @Override
    protected void updateItem(@Nullable Object item, boolean empty) {
        super.updateItem(item, empty);
        if (!empty && !used) {
            used = true;
            if (getSkin() != null) {
                setSkin(createDefaultSkin());
            }
        }
    }
}
