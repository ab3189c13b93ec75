testthat::test_check("cdtrees")
