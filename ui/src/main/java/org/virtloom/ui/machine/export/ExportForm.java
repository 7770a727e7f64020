package org.virtloom.ui.machine.export;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.virtloom.connection.operation.transfer.ExportMachine;
import org.virtloom.model.ovf.ExportPlan;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** The form that exports a machine as an OVA. */
final class ExportForm {
    final FormViewModel form;

    ExportForm(JobsViewModel jobs, Prompts prompts, MachineViewModel machine) {
        String title = Messages.get("export.job", machine.name());
        Path home = machine.host().environment().home();
        // The name comes from the host, and must not lead to another folder.
        String name = machine.name().replaceAll("[/\\\\:]", "_") + ".ova";
        Field file = Inputs.text("file", Messages.get("export.file"), home + File.separator + name)
                .required()
                .check(text -> Inputs.localPath(text, home));
        file.helpedBy(Command.always(
                "browse-file",
                Messages.get("storage.browse"),
                () -> prompts.chooseNewFile(title, name, path -> file.value().set(path.toString()))));
        Field replace = Inputs.flag("replace", Messages.get("storage.replace"), false);
        file.value().subscribe((before, after) -> replace.value().set(""));
        CheckedForm.Request<ExportPlan, Path> request = () -> new ExportMachine(
                machine.host().connection(), machine.domain(), Inputs.localPath(file.text(), home), replace.isOn());
        CheckedForm<ExportPlan, Path> checked =
                new CheckedForm<>(jobs, machine, request).following(List.of(file, replace));
        form = new FormViewModel(
                title,
                Messages.get("export.intro"),
                Messages.get("export.button"),
                List.of(file, replace, checked.field()),
                () -> jobs.untilUnderWay(checked.start(request.operation())));
        checked.check();
    }
}
