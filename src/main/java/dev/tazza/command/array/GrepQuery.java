package dev.tazza.command.array;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What ARGREP looks for, and how much of it. Its tests and options may come in any order. */
record GrepQuery(Predicate<Slice> test, long limit, boolean withValues) {
    private enum Kind {
        EXACT,
        MATCH,
        GLOB,
        RE
    }

    private record Term(Kind kind, Slice pattern) {}

    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final int MAX_TERMS = 250;
    private static final int MAX_REGEX_BYTES = 2048;

    static GrepQuery parse(Arguments arguments) {
        List<Term> terms = new ArrayList<>();
        long limit = Long.MAX_VALUE;
        boolean withValues = false;
        boolean ignoreCase = false;
        boolean needsAll = false;
        while (arguments.hasNext()) {
            if (arguments.take("LIMIT")) {
                limit = parseLimit(arguments.next());
            } else if (arguments.take("WITHVALUES")) {
                withValues = true;
            } else if (arguments.take("NOCASE")) {
                ignoreCase = true;
            } else if (arguments.take("AND")) {
                needsAll = true;
            } else if (arguments.take("OR")) {
                needsAll = false;
            } else {
                terms.add(parseTerm(arguments, terms.size()));
            }
        }
        CommandError.refuseIf(terms.isEmpty(), CommandError.SYNTAX);
        GrepBudget budget = new GrepBudget();
        Predicate<Slice> test = compile(terms.get(0), ignoreCase, budget);
        for (Term term : terms.subList(1, terms.size())) {
            Predicate<Slice> next = compile(term, ignoreCase, budget);
            test = needsAll ? test.and(next) : test.or(next);
        }
        return new GrepQuery(budget.funding(test), limit, withValues);
    }

    static long parseLimit(Slice text) {
        long limit = Arguments.toLong(text);
        CommandError.refuseIf(limit <= 0, "LIMIT must be positive");
        return limit;
    }

    private static Term parseTerm(Arguments arguments, int earlierTerms) {
        Term term = new Term(Arguments.toChoice(arguments.next(), KINDS), arguments.next());
        if (earlierTerms == MAX_TERMS) {
            throw CommandError.of("too many predicates, maximum is " + MAX_TERMS);
        }
        if (term.kind == Kind.RE && term.pattern.length() > MAX_REGEX_BYTES) {
            throw CommandError.of("regular expression is too long, maximum is " + MAX_REGEX_BYTES + " bytes");
        }
        return term;
    }

    private static Predicate<Slice> compile(Term term, boolean ignoreCase, GrepBudget budget) {
        Slice pattern = term.pattern;
        return switch (term.kind) {
            case EXACT -> {
                Substring whole = new Substring(pattern, ignoreCase);
                yield budget.charging(1, element -> element.length() == pattern.length() && whole.occursIn(element));
            }
            case MATCH -> budget.charging(1, new Substring(pattern, ignoreCase)::occursIn);
            case GLOB -> budget.charging(pattern.length(), element -> matchesGlob(pattern, element, ignoreCase));
            case RE -> {
                ByteRegex regex = new ByteRegex(pattern, ignoreCase);
                budget.admitProgram(regex.steps());
                yield budget.charging(regex.steps(), regex::occursIn);
            }
        };
    }

    /** As in Redis, a star does not match an empty element. */
    private static boolean matchesGlob(Slice pattern, Slice element, boolean ignoreCase) {
        if (element.isEmpty()) {
            return pattern.isEmpty();
        }
        return ignoreCase ? Glob.matchesIgnoringCase(pattern, element) : Glob.matches(pattern, element);
    }
}
