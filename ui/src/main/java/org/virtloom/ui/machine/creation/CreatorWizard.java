package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.control.cell.TextFieldListCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.ProgressLine;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.kit.widgets.WizardDialog;

/** The pages of the new-machine wizard. */
final class CreatorWizard {
    private static final int ROW_HEIGHT = 28;
    private static final int SYSTEMS_IN_SIGHT = 6;

    private CreatorWizard() {}

    static Sheet show(Dialogs dialogs, SourceViewModel source, HardwareViewModel settings, ReviewViewModel review) {
        Runnable[] close = new Runnable[1];
        Sheet sheet = WizardDialog.show(
                dialogs,
                Messages.get("creation.title"),
                List.of(
                        new WizardDialog.Step(
                                Messages.get("creation.page.source"),
                                page(source.page, Map.of(source.os, systems(source))),
                                source.next(),
                                () -> {}),
                        new WizardDialog.Step(
                                Messages.get("creation.page.settings"),
                                page(settings.page, Map.of()),
                                settings.next(),
                                () -> {
                                    review.abandon();
                                    settings.follow();
                                }),
                        new WizardDialog.Step(
                                Messages.get("creation.page.review"),
                                review(review, () -> close[0].run()),
                                review.create(),
                                review::prepare)),
                false,
                Themes.stylesheet("resources"));
        close[0] = sheet::close;
        // Going back or closing must not be taken for stopping the work, which has a Cancel of its own.
        review.running.subscribe((before, job) -> Stream.of("#wizard-back", "#cancel")
                .flatMap(id -> sheet.lookupAll(id).stream())
                .forEach(button -> button.setVisible(job.isEmpty())));
        return sheet;
    }

    private static Region page(FieldGroup group, Map<Field, Region> editors) {
        FormGrid grid = new FormGrid();
        group.fields.forEach(field -> grid.addField(
                field.kind() == Field.Kind.FLAG ? "" : field.label(),
                FormDialog.withRemark(
                        field,
                        editors.containsKey(field) ? editors.get(field) : FieldControls.of(field),
                        group.edited)));
        grid.alignCaptionsToTop();
        ScrollPane page = Nodes.scrolling(Nodes.styled(grid, "wizard-fields"));
        page.focusedProperty().subscribe((before, focused) -> {
            if (focused) {
                Nodes.focusFirstInput(grid);
            }
        });
        return page;
    }

    private static Region systems(SourceViewModel source) {
        TextField search = Nodes.named("os-search", new TextField());
        search.setPromptText(Messages.get("creation.searchOs"));
        search.setAccessibleText(Messages.get("creation.searchOs"));
        search.textProperty().bindBidirectional(source.search);
        ListView<Field.Choice> list = Nodes.named("systems", new ListView<>());
        list.setAccessibleText(source.os.label());
        list.setFixedCellSize(ROW_HEIGHT);
        list.setPrefHeight(SYSTEMS_IN_SIGHT * ROW_HEIGHT + 4);
        list.setCellFactory(TextFieldListCell.forListView(Nodes.converter(Field.Choice::label)));
        boolean[] syncing = {false};
        Runnable show = () -> {
            syncing[0] = true;
            list.getItems().setAll(source.os.choices());
            list.getItems().stream()
                    .filter(choice -> choice.value().equals(source.os.text()))
                    .findFirst()
                    .ifPresent(list.getSelectionModel()::select);
            list.scrollTo(
                    search.getText().isBlank()
                            ? Math.max(0, list.getSelectionModel().getSelectedIndex() - 2)
                            : 0);
            syncing[0] = false;
        };
        source.os.choices().subscribe(show);
        show.run();
        list.getSelectionModel().selectedItemProperty().subscribe((before, choice) -> {
            if (choice != null && !syncing[0]) {
                source.os.value().set(choice.value());
            }
        });
        return new VBox(4, search, list);
    }

    private static Region review(ReviewViewModel model, Runnable close) {
        VBox steps = Nodes.named("creation-steps", new VBox(4));
        model.steps.subscribe(all -> steps.getChildren()
                .setAll(IntStream.range(0, all.size())
                        .mapToObj(index -> new HBox(
                                8,
                                Nodes.unshrinkable(Nodes.label(index + 1 + ".", "muted")),
                                Nodes.paragraph(all.get(index))))
                        .toList()));
        Tab summary = new Tab(
                Messages.get("creation.summary"),
                Nodes.scrolling(Nodes.styled(new VBox(steps, new ChecklistView(model.checklist)), "stack", "review")));
        Tab xml = new Tab(model.xml.label(), FieldControls.of(model.xml));
        summary.setId("tab-review-summary");
        xml.setId("tab-review-xml");
        TabPane tabs = Nodes.styled(new TabPane(summary, xml), "dense");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        tabs.setMinHeight(0);
        Region start = FieldControls.of(model.start);
        Stream.of(xml.getContent(), start)
                .forEach(input -> input.disableProperty().bind(model.running.map(Optional::isPresent)));
        VBox refusal = Nodes.named("form-problem", Nodes.shownWhen(model.problem.map(Optional::isPresent), new VBox()));
        model.problem.subscribe(problem -> refusal.getChildren()
                .setAll(problem.stream().map(NoticesView::banner).toList()));
        VBox progress = Nodes.shownWhen(model.running.map(Optional::isPresent), new VBox());
        model.running.subscribe(job -> progress.getChildren()
                .setAll(job.stream().map(control -> progress(control, close)).toList()));
        return Nodes.styled(new VBox(Nodes.growing(tabs), start, refusal, progress), "stack");
    }

    private static Region progress(JobViewModel control, Runnable close) {
        Label step = Nodes.named("creation-progress", Nodes.paragraph(""));
        step.textProperty().bind(control.text());
        ProgressBar bar = Nodes.growing(ProgressLine.of(control.progress()));
        bar.setMaxWidth(Double.MAX_VALUE);
        return Nodes.styled(
                new VBox(
                        step,
                        Nodes.row(
                                bar,
                                ProgressLine.buttons(control.commands(), "small"),
                                Nodes.unshrinkable(Controls.button(
                                        Command.always("to-background", Messages.get("creation.background"), close),
                                        "small")))),
                "well");
    }
}
