package org.virtloom.ui.host.storage;

import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.ItemsView;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Nodes;

/** The Storage page. */
public final class StorageView extends StackPane {
    public StorageView(StorageViewModel model) {
        Label pool = Nodes.label("", "panel-title", "items-title");
        pool.textProperty()
                .bind(model.pools()
                        .table()
                        .selected()
                        .map(selected -> selected.map(found -> Messages.get("storage.volumesIn", found.name()))
                                .orElse("")));
        getChildren()
                .add(new BlankView(
                        model.pools().table().blank(),
                        ItemsView.split(
                                ItemsView.titled(model.pools().table(), Messages.get("storage.pools")),
                                new ItemsView<>(model.volumes().table(), Messages.get("storage.volumes"), pool),
                                "storage",
                                0.34)));
    }
}
