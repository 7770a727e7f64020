package org.virtloom.model.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageFinderTest {
    @TempDir
    Path home;

    @Test
    void theWalkSkipsHiddenAndDeepFoldersAndSurvivesLinks() throws IOException {
        for (String file : List.of(
                "a.ISO",
                "notes.txt",
                "x/b.qcow2",
                ".cache/c.iso",
                "1/2/3/4/d.img",
                "1/2/3/4/5/e.iso",
                "folder.iso/f.raw")) {
            Files.createDirectories(home.resolve(file).getParent());
            Files.createFile(home.resolve(file));
        }
        Files.createSymbolicLink(home.resolve("x/loop"), home);
        Files.createSymbolicLink(home.resolve("dangling.iso"), home.resolve("absent"));
        assertThat(ImageFinder.below(home))
                .map(path -> home.relativize(path).toString())
                .containsExactly("1/2/3/4/d.img", "a.ISO", "folder.iso/f.raw", "x/b.qcow2");
        assertThat(ImageFinder.below(home.resolve("absent"))).isEmpty();
    }
}
