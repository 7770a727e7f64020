package org.virtloom.ui.cli.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.virtloom.ui.cli.RootCommand;
import picocli.CommandLine;

/** Writes the man page and the shells' completions for the packages, from the definitions of the commands. */
public final class ManualFiles {

    private ManualFiles() {}

    /** Takes the folder to write into. */
    public static void main(String[] arguments) throws IOException {
        write(RootCommand.definition(), Path.of(arguments[0]));
    }

    public static void write(CommandLine.Model.CommandSpec definition, Path folder) throws IOException {
        Usage usage = Usage.of(definition);
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("virtloom.1"), ManPage.of(usage));
        Files.writeString(folder.resolve("virtloom.bash"), BashCompletion.of(usage));
        Files.writeString(folder.resolve("_virtloom"), ZshCompletion.of(usage));
        Files.writeString(folder.resolve("virtloom.fish"), FishCompletion.of(usage));
    }
}
