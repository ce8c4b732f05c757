module top(a, b, c, sum, carry);
  input a, b, c;
  output sum, carry;
  wire n1, n2, n3;
  assign n1 = a ^ c;
  assign n2 = b ^ c;
  assign n3 = n1 & ~n2;
  assign sum = n1 ^ b;
  assign carry = n3 ^ a;
endmodule
