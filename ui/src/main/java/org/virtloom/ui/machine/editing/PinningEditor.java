package org.virtloom.ui.machine.editing;

import java.util.Optional;
import javafx.collections.FXCollections;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.Nodes;

/** The threads on the left; on the right the chosen one's CPUs, as text and as a grid. */
final class PinningEditor extends HBox {
    private static final int HEIGHT = 250;

    PinningEditor(PinningViewModel model) {
        super(12);
        ListView<Field> threads = Nodes.named(
                "pin-threads",
                Nodes.styled(new ListView<>(FXCollections.observableArrayList(model.threads())), "dense"));
        threads.setAccessibleText(Messages.get("edit.threads"));
        threads.setPrefSize(170, HEIGHT);
        threads.setCellFactory(unused -> {
            ListCell<Field> cell = new ListCell<>();
            cell.setPrefWidth(0);
            cell.textProperty()
                    .bind(cell.itemProperty()
                            .flatMap(thread -> thread.value()
                                    .map(cpus -> Messages.get(
                                            "edit.formTitle",
                                            thread.label(),
                                            cpus.isEmpty() ? Messages.get("edit.anyCpu") : cpus))));
            return cell;
        });
        threads.getSelectionModel().selectFirst();
        threads.getSelectionModel()
                .selectedItemProperty()
                .subscribe(thread -> Optional.ofNullable(thread).ifPresent(model.chosen::set));

        TextField text = Nodes.named("pin-text", new TextField());
        text.setPromptText(Messages.get("edit.pinHint"));
        text.setAccessibleText(Messages.get("edit.pinHint"));
        CpuGrid grid = Nodes.named("pin-grid", new CpuGrid(model.online(), model::cpus, model::setCpus));
        model.chosen.flatMap(Field::value).subscribe(cpus -> {
            if (!text.getText().equals(cpus)) {
                text.setText(cpus);
            }
            grid.draw();
        });
        text.textProperty()
                .subscribe((before, typed) -> model.chosen.get().value().set(typed));
        ScrollPane scroller = new ScrollPane(grid);
        scroller.setPrefHeight(0);
        getChildren().addAll(Nodes.unshrinkable(threads), Nodes.growing(new VBox(8, text, Nodes.growing(scroller))));
    }
}
