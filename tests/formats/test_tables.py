import pytest

ROWS = [12, 5, 0, 27]


@pytest.mark.parametrize(
    "text",
    [
        "12\n5\n0\n27\n",
        "12,5,0,27",
        "value\n12\n\n5\n0\n27\n\n",
        "4-bit table\nvalue\n12.0\n5.0\n0.0\n27.0\n",
        "1.200000000000000000e+01\n5.0e+00\n0e+00\n2.7E+01\n",
        "0,12\n1,5\n2,0\n3,27\n",
        "0 12\n1  5\n2  0\n3 27\n",
        "My table, 2 bits;\n;\naddress;value\n3;27\n;\n0;12,0\n1;5\n\n2;0\n",
        "sep=|\nvalue|address\n12|0\n5|1\n0|2\n27|3\n",
        '"x"\t"f(x)"\tnote\n0\t"12"\tfirst, of four\n1\t5\t\n2\t0\n3\t27\n',
        ",address,value\n0,0,12\n1,1,5\n2,2,0\n3,3,27\n",
        "# a comment\n0x0, 0x0C\n0x1, 0X05\n0x2, 0\n0x3, 1Bh\n",
        "0c\n05\n00\n1b\n",
        "address,value (hex)\n0,c\n1,5\n2,0\n3,1b\n",
        "00,01100\n01,00101\n10,00000\n11,11011\n",
        "x1,x0,y\n0,0,12\n0,1,5\n1,0,0\nTRUE,TRUE,27\n",
        "a,b,low,high\n0,0,0,3\n1,0,1,1\n0,1,0,0\n1,1,3,6\n",
    ],
)
def test_a_csv_table_reads_alike_however_it_is_laid_out(text, load):
    f = load(".csv", text)
    assert (list(f.table), f.n_in, f.n_out) == (ROWS, 2, 5)


def test_missing_rows_are_unspecified(rows):
    assert rows(".csv", "3\n-\n1\n") == [3, None, 1, None]
    assert rows(".csv", "address,value\n2,1\n1,\n0,3\n") == [3, None, 1, None]
    assert rows(".csv", "3,,1") == [3, None, 1, None]
    assert rows(".json", "[3, null, 1]") == [3, None, 1, None]
    assert rows(".tt", "1-1-\n1---") == [3, None, 1, None]


def test_tt_starts_with_row_0_and_truth_ends_with_it(rows):
    assert rows(".tt", "0100") == rows(".truth", "0010") == rows(".truth", "0x2") == [0, 1, 0, 0]


def test_json_rows_may_be_spelled_as_floats_or_strings(load):
    f = load(".json", '{"name": "t", "n_out": 8, "table": [12.0, "5", false, "0x1b"]}')
    assert (list(f.table), f.n_out) == (ROWS, 8)


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".csv", "1\n\n2\n3\n", ":2: is this line an unspecified row?"),
        (".csv", 'value\n""\n1\n2\n', ":2: is this line an unspecified row?"),
        (".csv", "value\nabout 9\n1\n2\n3\n", ":2: is this line row 0?"),
        (".csv", "value\n-\n0\n1\n2\n3\n", ":2: is this line row 0?"),
        (".csv", "inf\n1\n2\n", ":1: expected a whole number"),
        (".csv", "address,value\n0,\n1,\n", ":2: column 'value' is empty"),
        (".csv", "address\n0\n1\n", ":2: there are addresses but no values"),
        (".csv", "1O\n2\n3\n", ":1: expected a whole number"),
        (".csv", "#N/A\n2\n3\n", ":1: expected a whole number"),
        (".csv", "0,abc?\n1,2\n", ":1: expected a whole number"),
        (".csv", "1\n-2\n", ":2: expected a whole number"),
        (".csv", "0;1.000\n1;2\n", ":1: expected a whole number"),
        (".csv", "0,1E+15\n1,2\n", ":1: expected a whole number"),
        (".csv", "10\n5\n1b\n", ":1: the base of '10' is not clear"),
        (".csv", "01\n10\n", ":1: the base of '01' is not clear"),
        (".csv", "3,0\n1,0\n", ":1: these may be values, or addresses and values"),
        (".csv", "0,1\n0,2\n", ":2: address 0 already has another value"),
        (".csv", "x,y\n0,1\n,2\n", ":3: an input is missing"),
        (".csv", "0,5,6\n1,7,8\n", ":1: which columns are inputs is not clear"),
        (".csv", "address,value,hex\n0,5,5\n1,7,7\n", ":2: column 'hex' stands beside the value"),
        (".json", '{"table": [1,\n]}', ":2: not JSON at column 1"),
        (".json", '{"N_in": 3, "table": [1]}', ": key 'N_in' must be one of"),
        (".json", '{"table": [1], "table": [2]}', ": key 'table' is given twice"),
        (".json", "[1, 1e20]", ": row 1 must be a whole number"),
        (".json", '["011"]', ": row 0: '011' has no clear base"),
        (".json", '{"n_out": 1, "table": [0, 2]}', ": row 1 needs 2 bits"),
        (".tt", "011", ":1: a line holds one output on 2, 4, 8"),
        (".tt", "01\n0110", ":2: this output has 4 rows, the first 2"),
        (".truth", "000 1", ":1: expected only 0, 1 and -, not ' '"),
    ],
)
def test_a_table_that_is_wrong_or_in_doubt_is_refused(suffix, text, message, refusal):
    assert refusal(suffix, text).startswith(f"f{suffix}{message}")
