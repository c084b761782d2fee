//! Small files that several tests share.

pub const GRAPH: &str = "4 3\n1 2 5\n3 2 -1.5\n1 3 2\n";
pub const COO: &str = "# vartype=SPIN\n0 0 1e-1\n7 0 2.\n0 7 1\n";
pub const MATRIX: &str = "-1.5,2\n3,4\n";

/// A small file in each text format, with its optimum and its reading.
pub const FILES: [(&str, f64, &str); 30] = [
    (GRAPH, 7.0, "max-cut graph"),
    (COO, -3.1, "dimod COO, 2 spins"),
    (MATRIX, -1.5, "matrix"),
    ("2 3\n1 1 1\n1 2 -3\n2 2 1\n", -4.0, "Biq Mac"),
    ("2\n2 2\n1 1 -1\n1 2 3\n1 1\n1 1 9\n", 5.0, "instance 1 of 2, maximising"),
    ("c x\np qubo 0 4 1 1\n0 0 1\nc y\n0 3 -3\n", -2.0, "qbsolv QUBO, 4 bits"),
    ("p cnf 2 4\n1 2 0 -1\n0 -2 0\n1 -1 0\n%\n0\n", 1.0, "Max-SAT"),
    ("p wcnf 1 2\n3 1 0\n4 -1 0\n", 3.0, "weighted"),
    (
        "p wcnf 1 2 9007199254740993\n9007199254740993 1 0\n9007199254740992 -1 0\n",
        9007199254740992.0,
        "weighted",
    ),
    ("h 1 0\n4 -1 0\n", 4.0, "weighted"),
    ("p edge 3 6\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 1 3\ne 3 1\n", 2.0, "3 vertices, 3 edges"),
    ("a b\nb c\nc a\nc d\n", 3.0, "4 vertices"),
    ("(0, 0) (0, 1) {'weight': 2}\n(0, 1) (1, 1) {}\n", 3.0, "3 vertices"),
    ("Id,Target,Source,Weight,Note\n0,New York,b,2,\n1,b,c,-1,x\n", 2.0, "3 vertices"),
    (
        r#"{"nodes": [{"id": "a"}, {"id": 3}, {"id": [1, 2]}], "links": [{"source": "a", "target": 3, "weight": 2}]}"#,
        2.0,
        "3 vertices",
    ),
    (
        r#"{"nodes": [{"id": 0, "bias": 1}, {"id": 1}], "edges": [{"source": 0, "target": 1, "bias": -3}]}"#,
        -2.0,
        "networkx QUBO",
    ),
    (
        "NAME: t\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 0 4\n4 3 0\nEOF",
        14.0,
        "4 cities",
    ),
    (
        "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n99 1 5 5 99\n1 1 5 99",
        3.0,
        "3 cities",
    ),
    (
        "\\ c\nMAXIMIZE\n v: 2e1x + 3 y[1,2] + 5 - [ 8 x*y[1,2]\n + 2 x^2 ]/2\nst\n 1 <= x + y[1,2] + 1 =< 3\n b = 1 -> y[1,2] <= 0\n [ b * x ] > 0\nbounds\n y[1,2] <= 4\nbin\n x b\ngen\n y[1,2]\nend",
        24.0,
        "LP file, 3 variables",
    ),
    (
        "NAME t\nOBJSENSE MAX\nROWS\n N c\n E r\nCOLUMNS\n M 'MARKER' 'INTORG'\n x c 1 r 1\n y c 1 r 1\n M 'MARKER' 'INTEND'\nRHS\n R c -10 r 4\nRANGES\n R r -1\nBOUNDS\n UP B y 9\nQUADOBJ\n x y 3\n x x 4\nENDATA",
        25.0,
        "MPS file",
    ),
    (
        "NAME\nROWS\n N  cost\n G  my row\nCOLUMNS\n    my x      cost               2.0   my row             1.0\nRHS\n              my row             1.5\nENDATA",
        3.0,
        "MPS file, 1 variable",
    ),
    (
        "t\nQBL\nmaximize\n2 # n\n1\n1\n2 1 8\n1\n1\n2 -2\n0.5\n2\n1 1 1\n1 2 1\n1.79769313486232E+308\n1\n0\n1.79769313486232E+308\n0\n0\n0\n0\n0\n0\n0\n0\n0",
        3.5,
        "QPLIB",
    ),
    (
        "* #variable= 3 #constraint= 1\nmin: -3 x1 ~x2 +1 x2;\n+1 x2 -1 x1 >=0 ;",
        0.0,
        "OPB file, 3 variables",
    ),
    (
        "Q = defaultdict(<class 'int'>, {(0, 1): 9, (0, 1): -2, (1, 0): np.float64(-1e0), ('1', '1'): -1_0,}) # c",
        -13.0,
        "3 bits",
    ),
    ("import dimod\nh = [1, -2]\nJ = {(0, 1): 0.5}\nsampler.sample_ising(h, J)", -3.5, "2 spins"),
    ("({(): 1, ('a',): -1, ('a', 'b', 'c'): -2}, 4.0)", 2.0, "3 bits"),
    (
        "BinaryQuadraticModel({('i', 1): 1.0, 'b': 0.0}, {('b', ('i', 1)): 2.0}, 5.0, 'SPIN')",
        2.0,
        "2 spins",
    ),
    (
        r#"{"cost_function": {"type": "ising_grouped", "terms": [{"c": 1, "ids": [7]}], "terms_slc": [{"c": 4, "terms": [{"c": 1, "ids": [7]}, {"c": -1, "ids": []}]}]}}"#,
        1.0,
        "QIO terms, 1 spin",
    ),
    (
        r#"{"file_config": {"objective": {"num_variables": 2, "data": [{"i": 0, "j": 0, "val": 2}, {"i": 1, "j": 1, "val": 3}]}}}
        {"file_config": {"constraints": {"num_constraints": 1, "num_variables": 2, "data": [{"i": 0, "j": 0, "val": 1}, {"i": 0, "j": 1, "val": 1}, {"i": 0, "j": 2, "val": -1}]}}}"#,
        2.0,
        "QCi objective and constraints",
    ),
    (
        r#"{"file_config": {"polynomial": {"num_variables": 2, "data": [{"idx": [0, 2], "val": 1}, {"idx": [1, 2], "val": -4}]}}}"#,
        -3.0,
        "QCi polynomial",
    ),
];
