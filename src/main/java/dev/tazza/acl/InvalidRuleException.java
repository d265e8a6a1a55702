package dev.tazza.acl;

/** A rule that cannot be applied. The message gives the cause in Redis's words, and never holds a password. */
public final class InvalidRuleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    static final String UNKNOWN_NAME = "Unknown command or category name in ACL";
    static final String UNMATCHED = "Unmatched parenthesis in acl selector";

    private final String reason;
    private final String rule;

    InvalidRuleException(String reason) {
        this(reason, "");
    }

    InvalidRuleException(String reason, String rule) {
        super(reason);
        this.reason = reason;
        this.rule = rule;
    }

    static InvalidRuleException syntax() {
        return new InvalidRuleException("Syntax error");
    }

    InvalidRuleException in(String wholeRule) {
        return new InvalidRuleException(reason, wholeRule);
    }

    /** For the client that sent the rule, to which it is no secret. */
    public String forSender() {
        return reason.equals(UNMATCHED)
                ? reason + " starting at '" + rule + "'."
                : "Error in ACL SETUSER modifier '" + rule + "': " + reason;
    }

    /** For a rule in a file. Only one that names commands is quoted. */
    public String forLog() {
        return reason.equals(UNKNOWN_NAME) ? "Error in applying operation '" + rule + "': " + reason : reason;
    }
}
