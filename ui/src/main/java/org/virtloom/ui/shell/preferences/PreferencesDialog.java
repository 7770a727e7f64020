package org.virtloom.ui.shell.preferences;

import java.util.List;
import java.util.Map;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.settings.Preferences;

/** The Preferences dialog. */
public final class PreferencesDialog {
    private PreferencesDialog() {}

    public static void show(
            Dialogs dialogs, PreferencesViewModel model, ClearChartsViewModel charts, Command clearActivity) {
        FormGrid form = new FormGrid();
        form.addField(
                Messages.get("settings.theme"),
                Controls.segments(
                        "theme",
                        List.of(Preferences.Theme.values()),
                        theme -> Messages.of("settings.theme", theme),
                        model.theme));
        addLanguage(form, model);
        form.addField(
                Messages.get("settings.poll"),
                Controls.choice(
                        "poll",
                        model.pollChoices(),
                        seconds -> Messages.get("settings.seconds", seconds),
                        model.pollSeconds));
        form.addField(
                Messages.get("settings.doubleClick"),
                Controls.choice(
                        "double-click",
                        List.of(Preferences.DoubleClick.values()),
                        opens -> Messages.of("settings.doubleClick", opens),
                        model.doubleClick));
        form.addField(
                Messages.get("settings.releaseKeys"),
                Controls.choice(
                        "release-keys",
                        List.of(Preferences.ReleaseKeys.values()),
                        keys -> Messages.of("settings.releaseKeys", keys),
                        model.releaseKeys));
        form.addWide(Controls.checkBox("show-titles", Messages.get("settings.showTitles"), model.showTitles));
        form.addWide(
                Controls.checkBox("confirm-destructive", Messages.get("settings.confirm"), model.confirmDestructive));
        form.addWide(Controls.checkBox("reopen-hosts", Messages.get("settings.reopenHosts"), model.reopenHosts));
        form.addWide(Controls.checkBox("notifications", Messages.get("settings.notifications"), model.notifications));
        form.addWide(Nodes.row(
                Nodes.unshrinkable(
                        Controls.checkBox("keep-activity", Messages.get("settings.keepActivity"), model.keepActivity)),
                Nodes.spacer(),
                Nodes.unshrinkable(Controls.button(clearActivity, "small"))));
        form.addWide(chartHistory(model, charts));
        addNewMachines(form, model);
        dialogs.inform(Messages.get("settings.title"), form);
    }

    private static void addLanguage(FormGrid form, PreferencesViewModel model) {
        Map<String, String> names = model.languages();
        form.addField(
                Messages.get("settings.language"),
                Controls.choice(
                        "language", List.copyOf(names.keySet()), tag -> names.getOrDefault(tag, tag), model.language));
        String first = model.language.get();
        form.addWide(Nodes.shownWhen(
                model.language.map(tag -> !tag.equals(first)),
                Nodes.named("language-note", Nodes.paragraph(Messages.get("settings.language.nextStart"), "muted"))));
    }

    private static void addNewMachines(FormGrid form, PreferencesViewModel model) {
        Label heading = Nodes.label(Messages.get("settings.newMachines"), "panel-title");
        heading.setPadding(new Insets(10, 0, 0, 0));
        form.addWide(heading);
        form.addField(
                Messages.get("settings.display"),
                Controls.choice(
                        "new-display",
                        List.of(MachineDefaults.Display.values()),
                        display -> Messages.of("settings.display", display),
                        model.display));
        form.addField(
                Messages.get("settings.diskFormat"),
                Controls.choice(
                        "new-disk-format",
                        List.of(MachineDefaults.DiskFormat.values()),
                        format -> Messages.of("settings.diskFormat", format),
                        model.diskFormat));
        form.addField(
                Messages.get("settings.cpu"),
                Controls.choice(
                        "new-cpu",
                        List.of(MachineDefaults.Cpu.values()),
                        cpu -> Messages.of("settings.cpu", cpu),
                        model.cpu));
        form.addField(
                Messages.get("settings.firmware"),
                Controls.choice(
                        "new-firmware",
                        List.of(MachineDefaults.Firmware.values()),
                        firmware -> Messages.of("settings.firmware", firmware),
                        model.firmware));
    }

    private static Node chartHistory(PreferencesViewModel model, ClearChartsViewModel charts) {
        Label size = Nodes.named("charts-size", Nodes.label("", "muted"));
        size.textProperty().bind(charts.size);
        Label problem = Nodes.paragraph("", "muted");
        problem.textProperty().bind(charts.problem);
        return new VBox(
                Nodes.row(
                        Nodes.unshrinkable(Controls.checkBox(
                                "keep-charts", Messages.get("settings.keepCharts"), model.keepCharts)),
                        Nodes.spacer(),
                        size,
                        Nodes.unshrinkable(Controls.button(charts.clear(), "small"))),
                Nodes.shownWhen(charts.problem.isNotEmpty(), problem));
    }
}
