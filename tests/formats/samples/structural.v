`timescale 1ns / 1ps
/* A full adder, from two half adders. */
module half (x, y, s, \c.out );
  input x, y;
  output s, \c.out ;
  xor #1 g0 (s, x, y);
  \$_AND_ g1 (.A(x), .B(y), .Y(\c.out ));
endmodule

(* top = 1, src = "adder.v:1" *)
module full #(parameter N = 2) (input wire [N:0] in, output [N-1:0] out);
  wire [1:0] carries;
  assign out[1] = |carries ? 1'b1 : unused[0] & 1'h0;  // read before it is assigned
  half first (in[0], in[1], partial, carries[0]);
  half second (.x(partial), .y(in[2]), .s(out[0]), .\c.out (carries[1]));
  wire [3:0] unused = {2{in[0 +: 2]}} + 4'd3 * (in >> 1) < 5;
endmodule
