//! Plain values compute as they do in Python.

use super::helpers::{assert_values, model};

#[test]
fn plain_values_compute_as_in_python() {
    for (text, expected) in [
        ("-2^2 + 2**3**2 + 2^-1", 508.5),
        ("-7 // 2 * 10 + -7 % 3 + 7 % -3", -40.0),
        ("sum(a * b for a, b in zip([1, 2], range(5, 0, -2)))", 11.0),
        ("[i * v for i, v in enumerate([4, 5, 6]) if v != 5][-1]", 12.0),
        ("{k: v + 1 for k, v in {'a': 1, 'b': 2}.items()}.b", 3.0),
        ("[[1, 2], [3, 4]][1, 0] + {(0, 1): 5}[0, 1] + len([1] + [2])", 10.0),
        ("sum([1, 2, 3, 4][1:]) + [5, 6, 7][::-1][0] * len(range(9)[2:-2:2])", 30.0),
        ("1 - 2 + 3 - 4 + 5 - 6 + 7 - 8 + 9 - 10 + (2 >= 2) + (1 != 1) + (1 <= 0)", -4.0),
        ("min(3, 1) + max([2, 9]) + abs(-4) + prod([2, 3]) + round(2.5)", 22.0),
        ("(0 or 5) + (2 and 3) + round(2.675, 2) * 100 + int(-2.5) + math.hypot(3, 4)", 278.0),
        ("sorted([(2, 'a'), (1.5, 'z'), (10, 'b'), (1.5, 'c')])[1] == (1.5, 'z')", 1.0),
        (
            "len({1, 2, 2}) + len({i % 2 for i in range(9)}) + reversed([1, 2])[0] + len([0] * 4)",
            10.0,
        ),
        (
            "sum(a * b for a, b in itertools.combinations([1, 2, 3], 2)) + product([1, 2], [5, 6])[2][0]",
            13.0,
        ),
        ("{'a': 1}.get('b', 7) + ['p', 'q'].index('q') + enumerate([9], 1)[0][0]", 9.0),
        ("len([r for r in [[], [0]] if r]) + max({3: 0, 1: 9}) + \\\nlog(exp(2))", 6.0),
        ("(1 < 2 < 2) + ('a' in ['a']) + (3 not in range(3)) + (False and [][0])", 2.0),
        (
            "all(1 <= randint(1, 3, 7, i) <= 3 for i in range(99)) + (random(1, 2) != random(1, 3))",
            2.0,
        ),
    ] {
        assert_eq!(model(&format!("minimize {text}")).objective().constant(), expected, "{text}");
    }
}

#[test]
fn sets_are_equal_in_any_order_and_have_their_operators() {
    assert_values(&[
        ("({1, 2} == {2, 1}) + ({1, 2} != {2, 1}) + ({1, 2} in [{2, 1}]) + ({1} == {1, 2})", 2.0),
        (
            "({1, 3} <= {3, 2, 1}) + ({1, 3} < {3, 1}) + ({1, 3} <= {2, 4}) + ({1, 3} >= {2, 4})",
            1.0,
        ),
        ("sum({1, 2} | {2, 4}) + 10 * sum({1, 2} & {2, 4}) + 100 * sum({1, 2} - {2, 4})", 127.0),
        ("sum({1, 2} ^ {2, 4}) + len({{1, 2}, {2, 1}}) + {{1, 2}: 7}[{2, 1}]", 13.0),
        (
            "len(keys({'a': 1, 'b': 2}) - {'a'}) + len(set(range(5)) - {0}) + len(set().union([1], [2]))",
            7.0,
        ),
        ("{1, 2}.issubset(range(3)) + {1}.isdisjoint([1]) + ({'a': 1} | {'a': 5})['a']", 6.0),
        // A set is still a list of its items as they were written.
        ("{5, 3}[0] + ({5, 3} + [1])[2] + ({5, 3} == [5, 3]) + {{5, 3}: 2}[5, 3]", 9.0),
        ("((5, 3) in {{5, 3}: 2}) + len({5} * 3)", 4.0),
    ]);
}

#[test]
fn texts_are_made_and_taken_apart() {
    assert_values(&[
        ("f'a{1 + 1}b{{}}{7:03d}{2.5:.2f}{\"x\"}' == 'a2b{}0072.50x'", 1.0),
        ("'n' + str(3) + str(0.5) == 'n30.5'", 1.0),
        ("len('four') + len(set('SEND' + 'MORE')) + ('ou' in 'four') + int('12')", 24.0),
        ("'-'.join(c.upper() for c in 'a b'.split()) == 'A-B' and 'abc'[1:] == 'bc'", 1.0),
        ("ord('abc'[-1]) + (chr(65) == 'A') + 'abc'.startswith('ab')", 101.0),
    ]);
}

#[test]
fn functions_take_pythons_keywords() {
    assert_values(&[
        (
            "len(product(range(3), repeat=2)) + enumerate([9], start=4)[0][0] + sum([1], start=5)",
            19.0,
        ),
        (
            "max([], default=7) + max([1, -5, 3], key=abs) + min({'a': 2, 'b': 1}.items(), key=lambda p: p[1])[1]",
            3.0,
        ),
        (
            "sorted([(1, 'b'), (2, 'a'), (1, 'a')], key=lambda p: p[0], reverse=True) == [(2, 'a'), (1, 'b'), (1, 'a')]",
            1.0,
        ),
        ("max({'a': 2, 'b': 9}, key={'a': 2, 'b': 9}.get) == 'b'", 1.0),
        ("permutations([1, 2, 3], 2)[2] == (2, 1) and pairwise([1, 2, 3])[1] == (2, 3)", 1.0),
        ("len(permutations(range(4))) + len(combinations_with_replacement(range(3), 2))", 30.0),
        ("max(*[1, 4], 2) + zip(*[(1, 2), (3, 4)])[1][1] + dict(zip('ab', [1, 2]))['b']", 10.0),
        (
            "math.dist((0, 0), (3, 4)) + math.comb(5, 2) + factorial(4) + gcd(12, 18) + lcm(4, 6)",
            57.0,
        ),
        (
            "round(math.log(8, 2)) + round(cos(math.pi)) + round(1250, -2) + (5 < float('inf')) + min({}.get(1, inf), 2)",
            1205.0,
        ),
    ]);
}
