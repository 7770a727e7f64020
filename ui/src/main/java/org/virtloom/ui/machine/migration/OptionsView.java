package org.virtloom.ui.machine.migration;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The options of a migration. An option that conflicts with the others is disabled, and shows why. */
final class OptionsView {
    private static final List<MigrationOption> TUNING = List.of(
            MigrationOption.BANDWIDTH,
            MigrationOption.DOWNTIME,
            MigrationOption.AUTO_CONVERGE,
            MigrationOption.COMPRESS,
            MigrationOption.POST_COPY,
            MigrationOption.CONNECTIONS,
            MigrationOption.TLS,
            MigrationOption.UNSAFE);

    private final OptionsViewModel model;

    private OptionsView(OptionsViewModel model) {
        this.model = model;
    }

    static Region forOne(OptionsViewModel model) {
        OptionsView view = new OptionsView(model);
        FormGrid usual = view.grid();
        view.addMode(usual);
        view.addDisks(usual);
        view.add(usual, Messages.get("migration.afterwards"), MigrationOption.KEEP_DEFINED);
        view.add(usual, "", MigrationOption.UNDEFINE_SOURCE);
        view.addAll(usual, List.of(MigrationOption.DELETE_OLD_COPY, MigrationOption.NEW_NAME));
        FormGrid rare = view.grid();
        view.addMethod(rare);
        view.addAll(rare, List.of(MigrationOption.PEER_URI, MigrationOption.ADDRESS, MigrationOption.PORT));
        view.addAll(rare, TUNING);
        return new VBox(
                6,
                usual,
                Nodes.shownWhen(
                        model.edited().changes().map(unused -> !model.options().isOffline()), folded(rare)));
    }

    /** Shows only the options that can be shared by many machines and hosts. */
    static Region forMany(OptionsViewModel model) {
        OptionsView view = new OptionsView(model);
        FormGrid grid = view.grid();
        view.addMode(grid);
        view.add(grid, Messages.get("migration.oldCopy"), MigrationOption.REPLACE_OLD_COPY);
        view.addMethod(grid);
        view.addAll(grid, TUNING);
        return folded(grid);
    }

    static void addNetworks(FormGrid grid, List<NetworkChoice> choices) {
        for (NetworkChoice choice : choices) {
            ComboBox<NetworkName> box = Controls.choice(
                    "network-" + choices.indexOf(choice), choice.offered(), choice::words, choice.chosen());
            box.setAccessibleText(choice.caption());
            grid.addField(choice.caption(), box);
        }
    }

    private static Region folded(Region content) {
        BooleanProperty open = new SimpleBooleanProperty();
        Button toggle = Controls.button(
                Command.always("more-options", Messages.get("migration.moreOptions"), () -> open.set(!open.get())),
                "flat",
                "accent",
                "fold");
        toggle.graphicProperty()
                .bind(open.map(shown -> Icons.of(shown ? Feather.CHEVRON_DOWN : Feather.CHEVRON_RIGHT)));
        return new VBox(4, toggle, Nodes.shownWhen(open, content));
    }

    private FormGrid grid() {
        FormGrid grid = Nodes.styled(new FormGrid(), "migration-options");
        grid.setLeastCaptionWidth(170);
        return grid;
    }

    private void addMode(FormGrid grid) {
        List<MigrationOptions.Mode> modes = model.mode.get() == MigrationOptions.Mode.OFFLINE
                ? List.of(MigrationOptions.Mode.OFFLINE)
                : List.of(MigrationOptions.Mode.LIVE, MigrationOptions.Mode.PAUSED, MigrationOptions.Mode.RESTART);
        grid.addField(
                Messages.get("migration.mode"),
                explained(
                        Controls.segments(
                                "migration-mode", modes, mode -> Messages.of("migration.modeName", mode), model.mode),
                        model.mode.map(mode -> Messages.of("migration.modeText", mode))));
    }

    private void addMethod(FormGrid grid) {
        grid.addField(
                Messages.get("migration.method"),
                explained(
                        Controls.segments(
                                "migration-method",
                                List.of(MigrationOptions.Method.values()),
                                method -> Messages.of("migration.methodName", method),
                                model.method),
                        model.method.map(method -> Messages.of("migration.methodText", method))));
    }

    private void addDisks(FormGrid grid) {
        if (model.disks().isEmpty()) {
            return;
        }
        VBox rows = new VBox(4);
        for (OptionsViewModel.DiskChoice disk : model.disks()) {
            Region place = Nodes.growing(FieldControls.of(disk.place()));
            place.disableProperty().bind(disk.copy().isAnyOf(""));
            rows.getChildren().add(Nodes.row(Nodes.unshrinkable(FieldControls.of(disk.copy())), place));
        }
        rows.disableProperty().bind(model.copyObstacle().map(reason -> !reason.isEmpty()));
        grid.addField(
                Messages.get("migration.disks"),
                explained(
                        rows,
                        model.copyObstacle()
                                .map(reason -> reason.isEmpty() ? Messages.get("migration.disksText") : reason)));
        if (model.disks().stream().anyMatch(disk -> disk.disk().base().isPresent())) {
            add(grid, "", MigrationOption.INCREMENTAL);
        }
    }

    private void addAll(FormGrid grid, List<MigrationOption> options) {
        options.forEach(
                option -> add(grid, option.isSwitch() ? "" : model.field(option).label(), option));
    }

    private void add(FormGrid grid, String caption, MigrationOption option) {
        Field field = model.field(option);
        Region control = FieldControls.of(field);
        control.disableProperty().bind(model.obstacle(option).map(reason -> !reason.isEmpty()));
        if (control instanceof CheckBox box) {
            model.edited()
                    .changes()
                    .subscribe(unused -> box.setSelected(model.options().has(option)));
        }
        ObservableValue<String> remark = model.edited()
                .changes()
                .map(unused -> Stream.of(
                                model.options().obstacle(option).toString(),
                                field.problem(),
                                option.isSwitch() ? field.hintText() : "")
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(""));
        VBox row = explained(control, remark);
        model.edited()
                .changes()
                .subscribe(unused -> Nodes.setTone(
                        row.getChildren().get(1),
                        model.options().has(option) && !field.problem().isEmpty() ? Tone.BAD : Tone.NEUTRAL));
        grid.addField(caption, row);
    }

    private static VBox explained(Region control, ObservableValue<String> text) {
        Label remark = Nodes.shownWhen(text.map(words -> !words.isEmpty()), Nodes.paragraph("", "toned", "small-text"));
        remark.textProperty().bind(text);
        return new VBox(3, control, remark);
    }
}
