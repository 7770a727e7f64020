package org.virtloom.ui.machine.backups;

import java.util.Optional;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.Nodes;

/** The backup form with its checks, and the instructions for a restore. */
public record BackupDialogs(Dialogs dialogs) implements BackupsViewModel.Windows {
    private static final int RESTORE_WIDTH = 720;
    private static final int COMMAND_ROWS = 9;

    @Override
    public void showForm(BackupFormViewModel model) {
        VBox disks = new VBox(6, Nodes.label(Messages.get("backups.column.disks")));
        model.diskFields().forEach(field -> disks.getChildren().add(FieldControls.of(field)));
        FormDialog.show(
                dialogs,
                model.form,
                field -> Optional.<Region>of(disks).filter(unused -> field.equals(model.disksField)));
    }

    @Override
    public void showRestore(String checkpoint, String host, BackupRecord backup) {
        TextArea commands =
                Nodes.named("restore-commands", Nodes.styled(new TextArea(backup.restoreCommands()), "mono"));
        commands.setEditable(false);
        commands.setWrapText(true);
        commands.setPrefRowCount(COMMAND_ROWS);
        commands.setAccessibleText(Messages.get("backups.restore.commands"));
        Label foreign = Nodes.paragraph(Messages.get("backups.restore.foreign"));
        Nodes.setShown(foreign, !backup.reachesFullBackup());
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.paragraph(Messages.get("backups.restore.intro", host)),
                        foreign,
                        commands,
                        Nodes.row(
                                Nodes.growing(Nodes.paragraph(Messages.get("backups.restore.then"))),
                                Controls.copyButton(
                                        "copy-restore",
                                        Messages.get("backups.restore.copy"),
                                        backup::restoreCommands))),
                "stack");
        content.setPrefWidth(RESTORE_WIDTH);
        dialogs.inform(Messages.get("backups.restore.title", checkpoint), content);
    }
}
