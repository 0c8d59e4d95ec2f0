package dev.singlet.profiles.model;

/** The one further thing that would improve a lens model most. */
public enum NextShot {
    STATE_THE_DISTANCE(
            "state the focal length and the distance to the sheet, so that the blur at other distances can be predicted"),
    TURNED_FOCUS("add a wide-open shot with the focus turned a little, which shows how the blur changes through focus"),
    FAR_SCENE(
            "calibrate this aperture once more from several metres, or on a far scene: the lens draws otherwise there than at a near sheet"),
    OTHER_DISTANCE("calibrate this aperture once more at another distance, which tells near from far");

    private final String advice;

    NextShot(String advice) {
        this.advice = advice;
    }

    /** A sentence without its capital and its stop. */
    public String advice() {
        return advice;
    }
}
