package dev.tazza.config.type;

import java.util.List;

/** The adjustments to the OOM score of a primary, a replica and a child process. */
public final class OomScoresSetting extends ListSetting {
    private static final String MALFORMED = "Invalid oom-score-adj-values, elements must be between -2000 and 2000.";

    private List<String> scores = List.of("0", "200", "800");

    public OomScoresSetting() {
        super("oom-score-adj-values");
    }

    @Override
    public String accepts() {
        return "three integers";
    }

    @Override
    protected void take(List<String> words) {
        if (words.size() != scores.size()) {
            throw new InvalidSettingException("wrong number of arguments");
        }
        for (String word : words) {
            long score = NumberSetting.parseInteger(word, MALFORMED);
            if (score < -2000 || score > 2000) {
                throw new InvalidSettingException(MALFORMED);
            }
        }
        scores = words;
    }

    @Override
    protected List<String> words() {
        return scores;
    }
}
