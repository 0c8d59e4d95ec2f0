package dev.singlet.correction.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.render.BlendCues;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NetworkTest {
    @Test
    void aFrameThatIsCutIntoBlocksHasNoSeams() {
        Random random = new Random(1);
        List<Plane> cues = Stream.generate(() ->
                        OpenCv.gaussian(Planes.map(new Plane(203, 21), zero -> 3 * random.nextGaussian()), 2))
                .limit(BlendCues.COUNT)
                .toList();
        Region acrossTheCut = new Region(56, 0, 96, 21);
        Region middle = new Region(40, 0, 16, 21);

        List<Plane> whole = Cells.softmax(Network.BLEND.logits(cues));
        List<Plane> part = Cells.softmax(Network.BLEND.logits(
                cues.stream().map(cue -> cue.crop(acrossTheCut)).toList()));

        assertThat(Cells.sum(whole, map -> 1).samples())
                .containsExactly(Cells.constant(Planes.bounds(cues.get(0)), 1).samples(), within(1e-5f));
        for (int map = 0; map < whole.size(); map++) {
            assertThat(part.get(map).crop(middle).samples())
                    .containsExactly(
                            whole.get(map).crop(acrossTheCut).crop(middle).samples(), within(0.02f));
        }
    }
}
